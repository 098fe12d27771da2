import { VARYING } from '../../../../shared/templates';
import { SIGNS, SLOT, SPELLED_VALUES } from './words';

const MASKED_WORD = new RegExp(`[\\w${SIGNS}]*`, 'y');
const BLANKS = /[\0- ]*/y;

/** Where each varying part of a template starts and ends in a skeleton's message. Nothing if it is spelled otherwise. */
export function partsOf(template: string, message: string): [start: number, end: number][] | undefined {
  const pieces = template.split(VARYING);
  const text = message.replace(SPELLED_VALUES, ({ length }) => SLOT.repeat(length)).trimEnd();
  const parts: [number, number][] = [];
  let start = pieces[0]!.length;
  for (const [at, piece] of pieces.slice(1).entries()) {
    // A part is seldom empty, and may well start as the next piece does.
    const next =
      at === pieces.length - 2
        ? text.lastIndexOf(piece)
        : text.indexOf(piece, piece.length > 1 ? start : start + 1);
    if (next < start) return undefined;
    parts.push([start, next]);
    start = next + piece.length;
  }
  return text.startsWith(pieces[0]!) ? parts : undefined;
}

function skip(pattern: RegExp, text: string, from: number): number {
  pattern.lastIndex = from;
  pattern.test(text);
  return pattern.lastIndex;
}

/** The text that a stretch of a skeleton was made from. */
export function unmasked(source: string, skeleton: string, from: number, to: number): string {
  let [at, start] = [skip(BLANKS, source, 0), 0];
  for (let place = 0; place < to; place++) {
    if (place === from) start = at;
    const sign = skeleton[place];
    at = sign === SLOT ? skip(MASKED_WORD, source, at) : sign === ' ' ? skip(BLANKS, source, at) : at + 1;
  }
  return from < to ? source.slice(start, at) : '';
}
