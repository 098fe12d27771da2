import type { Span } from '../../shared/rows';

export interface Piece<Layers extends Record<string, Span[]>> extends Span {
  /** For each layer, the span that covers this piece. */
  within: { [Name in keyof Layers]?: Layers[Name][number] };
}

/** Cuts a stretch wherever a span of any layer starts or ends. Each layer is in order and does not overlap. */
export function cutByLayers<Layers extends Record<string, Span[]>>(
  { start, end }: Span,
  layers: Layers,
): Piece<Layers>[] {
  const cursors = Object.entries(layers).map(([name, spans]) => ({ name, spans, next: 0 }));
  const pieces: Piece<Layers>[] = [];
  for (let at = start; at < end;) {
    const within: Record<string, Span> = {};
    let stop = end;
    for (const cursor of cursors) {
      while ((cursor.spans[cursor.next]?.end ?? Infinity) <= at) cursor.next++;
      const span = cursor.spans[cursor.next];
      if (!span) continue;
      if (span.start <= at) within[cursor.name] = span;
      stop = Math.min(stop, span.start <= at ? span.end : span.start);
    }
    pieces.push({ start: at, end: stop, within });
    at = stop;
  }
  return pieces;
}

/** Where a global regular expression matches, as spans of a line whose `text` starts at `from`. */
export function spansOf(text: string, from: number, regex: RegExp): (Span & { match: RegExpExecArray })[] {
  return Array.from(text.matchAll(regex), (match) => ({
    start: from + match.index,
    end: from + match.index + match[0].length,
    match,
  }));
}
