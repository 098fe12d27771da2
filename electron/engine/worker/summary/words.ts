import { textOf, type EntryRef } from '../fields/entry-ref';
import { WORD_CHARACTER } from '../kernel/word-characters';
import type { ByteSpan } from '../text/byte-span';

/** For each ASCII byte, its lower case if it is part of a word, else 0. */
const LOWER = Uint8Array.from({ length: 128 }, (_, byte) =>
  /\w/.test(String.fromCharCode(byte)) ? String.fromCharCode(byte).toLowerCase().charCodeAt(0) : 0,
);
/** A longer word takes the slow way. */
const SPARE_BYTES = 4096;

/** Hands on each word of a record. */
export class WordSplitter {
  private readonly word: ByteSpan = { bytes: Buffer.alloc(SPARE_BYTES), start: 0, end: 0 };
  private readonly regex = new RegExp(`${WORD_CHARACTER}+`, 'gu');

  constructor(
    private readonly caseSensitive: boolean,
    private readonly visit: (word: ByteSpan) => void,
  ) {}

  split(record: EntryRef): void {
    if (record.text !== undefined) return this.splitPieces([record.text]);
    const { word, caseSensitive } = this;
    const { bytes, start, end } = record;
    const spare = word.bytes;
    let length = 0;
    for (let at = start; at <= end; at++) {
      const byte = at < end ? bytes[at]! : 0;
      if (byte >= 0x80 || length === SPARE_BYTES)
        return this.splitPieces([textOf({ bytes, start: at - length, end })]);
      if (LOWER[byte] !== 0) {
        spare[length++] = caseSensitive ? byte : LOWER[byte]!;
      } else if (length > 0) {
        word.end = length;
        this.visit(word);
        length = 0;
      }
    }
  }

  /** A word may run on from one piece into the next. */
  splitPieces(pieces: Iterable<string>): void {
    let open = '';
    const close = (): void => {
      const bytes = Buffer.from(this.caseSensitive ? open : open.toLowerCase());
      if (open) this.visit({ bytes, start: 0, end: bytes.length });
      open = '';
    };
    for (const piece of pieces) {
      let end = 0;
      for (const { 0: text, index } of piece.matchAll(this.regex)) {
        if (index > 0) close();
        open += text;
        end = index + text.length;
      }
      if (end < piece.length) close();
    }
    close();
  }
}
