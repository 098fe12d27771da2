import { useEffect, type RefObject } from 'react';
import type { Pane } from './pane';

export function useWheel(target: RefObject<HTMLElement | null>, pane: Pane): void {
  useEffect(() => {
    const element = target.current!;
    const onWheel = (event: WheelEvent): void => {
      event.preventDefault();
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
