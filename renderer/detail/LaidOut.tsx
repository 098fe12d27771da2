import { useMemo, type ReactNode } from 'react';
import { showControls } from '../../shared/placeholders';
import type { Mark } from '../../shared/rows';
import { Marked } from '../rows/Marked';
import { layOutJson } from './json-layout';

/** Text with its line breaks and its marks, and any JSON in it indented. */
export function LaidOut({
  text,
  marks,
  from = 0,
}: {
  text: string;
  marks?: Mark[];
  from?: number;
}): ReactNode {
  const pieces = useMemo(() => layOutJson(text), [text]);
  return pieces.map(({ text: piece, start, kind }, index) => (
    <span key={index} className={kind}>
      <Marked
        text={piece.replaceAll('\r\n', ' \n').split('\n').map(showControls).join('\n')}
        marks={start === undefined ? undefined : marks}
        from={from + (start ?? 0)}
      />
    </span>
  ));
}
