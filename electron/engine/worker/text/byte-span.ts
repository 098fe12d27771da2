/** A stretch of UTF-8. One object is used for record after record. */
export interface ByteSpan {
  bytes: Buffer;
  start: number;
  end: number;
}
