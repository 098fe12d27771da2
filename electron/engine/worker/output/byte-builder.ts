/** Below this length, a loop copies faster than a call into Node. */
const SHORT_COPY_BYTES = 24;

/** Output gathered in memory of its own, which can be handed to another thread. */
export class ByteBuilder {
  private bytes: Buffer;
  length = 0;

  constructor(expectedBytes: number) {
    this.bytes = Buffer.allocUnsafeSlow(expectedBytes);
  }

  copy(source: Uint8Array, start = 0, end = source.length): void {
    this.reserve(end - start);
    if (end - start > SHORT_COPY_BYTES) {
      this.bytes.set(new Uint8Array(source.buffer, source.byteOffset + start, end - start), this.length);
      this.length += end - start;
    } else {
      for (let at = start; at < end; at++) this.bytes[this.length++] = source[at]!;
    }
  }

  write(text: string): void {
    this.reserve(3 * text.length);
    this.length += this.bytes.write(text, this.length);
  }

  finish(): Uint8Array {
    return this.bytes.subarray(0, this.length);
  }

  private reserve(more: number): void {
    if (this.length + more <= this.bytes.length) return;
    const larger = Buffer.allocUnsafeSlow(2 * (this.length + more));
    this.bytes.copy(larger, 0, 0, this.length);
    this.bytes = larger;
  }
}
