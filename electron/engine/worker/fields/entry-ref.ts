import type { ByteSpan } from '../text/byte-span';

/** A record where it lies in the kernel's memory, or as `text` where it does not lie there in one piece. */
export interface EntryRef extends ByteSpan {
  text?: string;
}

export function textOf({ text, bytes, start, end }: EntryRef): string {
  return text ?? bytes.toString('utf8', start, end);
}
