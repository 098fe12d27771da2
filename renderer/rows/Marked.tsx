import type { ReactNode } from 'react';
import type { Mark } from '../../shared/rows';
import { colourOfMark } from './colours';
import { cutByLayers } from './segments';

/** `from` is where the text starts in what the marks are places of. */
export function Marked({
  text,
  marks,
  from = 0,
}: {
  text: string;
  marks?: Mark[];
  from?: number;
}): ReactNode {
  if (!marks?.length) return text;
  return cutByLayers({ start: from, end: from + text.length }, { mark: marks }).map(
    ({ start, end, within: { mark } }) => {
      const piece = text.slice(start - from, end - from);
      return mark ? (
        <mark key={start} data-term={colourOfMark(mark)}>
          {piece}
        </mark>
      ) : (
        piece
      );
    },
  );
}
