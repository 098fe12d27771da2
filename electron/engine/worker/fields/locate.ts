import type { Scheme } from './scheme';

/** A stretch of UTF-8. One object is used for record after record. */
export interface ByteSpan {
  bytes: Buffer;
  start: number;
  end: number;
}

/** Narrows a line down to one field without making a string. `unsure` leaves the line to the splitter. */
export type Locator = (line: ByteSpan, value: ByteSpan) => 'found' | 'missing' | 'unsure';

const TAB = 0x09;
const SPACE = 0x20;
const QUOTE = 0x22;
const EQUALS = 0x3d;
/** The last byte of a no-break space, among other characters. */
const MAYBE_PADDING = 0xa0;

function found(value: ByteSpan, bytes: Buffer, start: number, end: number): 'found' {
  value.bytes = bytes;
  value.start = start;
  value.end = end;
  return 'found';
}

function wordLocator(index: number): Locator {
  return ({ bytes, start: first, end }, value) => {
    for (let at = first, left = index; ; left--) {
      while (at < end && (bytes[at] === SPACE || bytes[at] === TAB)) at++;
      if (at === end) return 'missing';
      const start = at;
      while (at < end && (bytes[at]! > SPACE || (bytes[at] !== SPACE && bytes[at] !== TAB))) at++;
      if (left === 0) return found(value, bytes, start, at);
    }
  };
}

/** For lines whose quotes all close. */
function cellLocator(index: number, delimiter: number): Locator {
  return ({ bytes, start: first, end }, value) => {
    for (let at = first, left = index; at <= end; at++, left--) {
      while (at < end && bytes[at] === SPACE && delimiter !== SPACE) at++;
      const start = at;
      let close = -1;
      if (at < end && bytes[at] === QUOTE) {
        for (at++; at < end && bytes[at] !== QUOTE;) at++;
        if (at === end || (at + 1 < end && bytes[at + 1] !== delimiter)) return 'unsure';
        close = at;
      }
      while (at < end && bytes[at] !== delimiter) at++;
      if (left > 0) continue;
      if (close >= 0) return found(value, bytes, start + 1, close);
      while (at > start && bytes[at - 1] === SPACE) at--;
      const isPadded =
        at > start &&
        (bytes[start] === TAB ||
          bytes[at - 1] === TAB ||
          bytes[start + 1] === MAYBE_PADDING ||
          bytes[at - 1] === MAYBE_PADDING);
      return isPadded ? 'unsure' : found(value, bytes, start, at);
    }
    return 'missing';
  };
}

/** Finds a plain pair that has no quote before it. */
function pairLocator(name: string): Locator {
  const key = Buffer.from(name);
  return ({ bytes, start: first, end }, value) => {
    for (let at = first; at < end; at++) {
      const start = at;
      let matched = 0;
      while (matched < key.length && at < end && bytes[at] === key[matched++]) at++;
      const isKey = at - start === key.length && at < end && bytes[at] === EQUALS;
      for (; at < end && bytes[at] !== SPACE && bytes[at] !== TAB; at++)
        if (bytes[at] === QUOTE) return 'unsure';
      if (isKey) return found(value, bytes, start + key.length + 1, at);
    }
    return 'unsure';
  };
}

/** `index` is the field's place, where the scheme fixes one. */
export function locatorFor(scheme: Scheme, name: string, index: number): Locator | undefined {
  if (scheme.kind === 'logfmt') return /^[^\s="]+$/.test(name) ? pairLocator(name) : undefined;
  if (scheme.kind === 'text') return index < 0 ? () => 'missing' : wordLocator(index);
  if (scheme.kind !== 'table' || scheme.delimiter > '\x7f') return undefined;
  return index < 0 ? () => 'missing' : cellLocator(index, scheme.delimiter.charCodeAt(0));
}
