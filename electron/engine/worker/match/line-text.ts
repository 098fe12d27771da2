import { HAS_NON_ASCII } from '../kernel/flags';
import { heap, kernel, Scratch } from '../kernel/kernel';
import { NUL, type PlainText } from '../text/plain-text';

const scratch = new Scratch();

/**
 * One line seen both as a string, for regular expressions, and as UTF-8, for the kernel. Only the newest
 * one is valid: they share their kernel memory.
 */
export class LineText {
  private encoded?: PlainText;
  /** The byte offset of each UTF-16 unit, and of the end. Not needed for ASCII. */
  private byteOffsets?: Int32Array;

  constructor(readonly text: string) {}

  get utf8(): PlainText {
    if (!this.encoded) {
      const start = scratch.reserve(3 * this.text.length + 1);
      const end = start + heap.bytes.write(this.text, start);
      heap.bytes[end] = NUL;
      let flags = 0;
      if (end - start !== this.text.length) {
        kernel.survey(start, end, NUL);
        flags = kernel.surveyFlags();
      }
      this.encoded = { start, end, terminator: NUL, flags };
    }
    return this.encoded;
  }

  addressOf(index: number): number {
    const { start, flags } = this.utf8;
    return start + (flags & HAS_NON_ASCII ? this.offsets()[index]! : index);
  }

  indexOf(address: number): number {
    const offset = address - this.utf8.start;
    if (!(this.utf8.flags & HAS_NON_ASCII)) return offset;
    const offsets = this.offsets();
    let low = 0;
    for (let high = this.text.length; low < high;) {
      const middle = (low + high) >> 1;
      if (offsets[middle]! < offset) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  private offsets(): Int32Array {
    if (this.byteOffsets) return this.byteOffsets;
    const { start, end } = this.utf8;
    const offsets = new Int32Array(this.text.length + 1);
    const { bytes } = heap;
    let index = 0;
    for (let at = start; at < end; at++) {
      const byte = bytes[at]!;
      if ((byte & 0xc0) !== 0x80) offsets[index++] = at - start;
      // The second half of a surrogate pair points into its character, where no match can start.
      if (byte >= 0xf0) offsets[index++] = at + 1 - start;
    }
    offsets[index] = end - start;
    return (this.byteOffsets = offsets);
  }
}
