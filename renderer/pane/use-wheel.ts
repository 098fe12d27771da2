import { useEffect, type RefObject } from 'react';
import type { Pane } from '../state/pane';
import { zoomBy } from '../state/settings';

/** One notch of a wheel. A pinch on a touchpad sends many small steps. */
const PIXELS_PER_ZOOM_STEP = 50;
let pinched = 0;

function zoomWithWheel(pixels: number): void {
  pinched += pixels;
  if (Math.abs(pinched) < PIXELS_PER_ZOOM_STEP) return;
  zoomBy(pinched < 0 ? 1 : -1);
  pinched = 0;
}

export function useWheel(target: RefObject<HTMLElement | null>, pane: Pane): void {
  useEffect(() => {
    const element = target.current!;
    const onWheel = (event: WheelEvent): void => {
      event.preventDefault();
      if (event.ctrlKey) return zoomWithWheel(event.deltaY);
      const unit = [1, pane.lineHeight, pane.geometry.height][event.deltaMode] ?? 1;
      const [across, down] =
        event.shiftKey && event.deltaX === 0 ? [event.deltaY, 0] : [event.deltaX, event.deltaY];
      // A touchpad never moves on one axis alone.
      if (Math.abs(across) > Math.abs(down)) pane.scrollSidewaysTo(pane.left + across * unit);
      else pane.scrollBy(down * unit);
    };
    element.addEventListener('wheel', onWheel, { passive: false });
    return () => element.removeEventListener('wheel', onWheel);
  }, [target, pane]);
}
