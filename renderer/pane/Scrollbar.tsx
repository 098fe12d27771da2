import type { CSSProperties, PointerEvent, ReactElement, ReactNode } from 'react';
import type { Thumb } from '../state/pane';

/** Keep in step with `.thumb` in pane.css. */
const SHORTEST_THUMB = 28;

export interface ScrollbarProps {
  orientation: 'vertical' | 'horizontal';
  thumb: Thumb;
  /** The id of what it scrolls. */
  controls: string;
  onScroll: (fraction: number) => void;
  /** Called before a press moves anything. */
  onPress?: () => void;
  /** Given where the track was pressed. Returns whether it has dealt with that. */
  onTrackPress?: (fraction: number, trackLength: number) => boolean;
  /** Drawn in the track. */
  children?: ReactNode;
}

/** Our own, since the browser's needs an element as tall as all the rows, and stops at 33 million pixels. */
export function Scrollbar({
  orientation,
  thumb,
  controls,
  onScroll,
  onPress,
  onTrackPress,
  children,
}: ScrollbarProps): ReactElement {
  const isVertical = orientation === 'vertical';
  const canScroll = thumb.share < 1;

  const press = (event: PointerEvent<HTMLDivElement>): void => {
    if (event.button !== 0) return;
    event.preventDefault();
    onPress?.();
    const track = event.currentTarget;
    const box = track.getBoundingClientRect();
    const length = isVertical ? box.height : box.width;
    const along = ({ clientX, clientY }: { clientX: number; clientY: number }): number =>
      isVertical ? clientY - box.top : clientX - box.left;
    const thumbLength = Math.max(SHORTEST_THUMB, thumb.share * length);
    const travel = Math.max(1, length - thumbLength);
    const onThumb = along(event) - thumb.fraction * travel;
    const isOnThumb = canScroll && onThumb >= 0 && onThumb <= thumbLength;
    const grip = isOnThumb ? onThumb : thumbLength / 2;
    const follow = (pointer: { clientX: number; clientY: number }): void =>
      onScroll(Math.min(1, Math.max(0, (along(pointer) - grip) / travel)));
    if (!isOnThumb && !onTrackPress?.(along(event) / length, length) && canScroll) follow(event);
    if (!canScroll) return;
    track.setPointerCapture(event.pointerId);
    track.onpointermove = follow;
    track.onlostpointercapture = () => (track.onpointermove = null);
  };

  return (
    <div
      className={`scrollbar ${orientation}`}
      role="scrollbar"
      aria-label={isVertical ? 'Scroll' : 'Scroll sideways'}
      aria-controls={controls}
      aria-orientation={orientation}
      aria-valuenow={Math.round(100 * thumb.fraction)}
      onPointerDown={press}
    >
      {children}
      {canScroll && (
        <div
          className="thumb"
          style={{ '--fraction': thumb.fraction, '--share': thumb.share } as CSSProperties}
        />
      )}
    </div>
  );
}
