export type Packing = 'gzip' | 'zstd' | 'bzip2' | 'xz' | 'zip';

/** How much of a file's start tells how it is packed. A tar header is the longest. */
export const SIGNATURE_BYTES = 265;

/* eslint-disable no-control-regex */
const PACKINGS: [Packing, RegExp][] = [
  ['gzip', /^\x1f\x8b\x08/],
  // The second is a skippable frame, with which pzstd starts its files.
  ['zstd', /^(\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18)/],
  ['bzip2', /^BZh[1-9](1AY&SY|\x17rE8P\x90)/],
  ['xz', /^\xfd7zXZ\0/],
  ['zip', /^PK(\x03\x04|\x05\x06)/],
];

const UNREADABLE: [name: string, RegExp][] = [
  ['a tar archive', /^.{99}\0.{157}ustar(\x0000| {2}\0)/s],
  ['a 7z archive', /^7z\xbc\xaf\x27\x1c/],
  ['a RAR archive', /^Rar!\x1a\x07/],
  ['compressed with LZ4', /^\x04\x22\x4d\x18/],
  ['compressed by xz with a SHA-256 check', /^\xfd7zXZ\0\0\n/],
];
/* eslint-enable no-control-regex */

function firstFitting<Name>(signatures: [Name, RegExp][], head: Buffer): Name | undefined {
  const text = head.toString('latin1', 0, SIGNATURE_BYTES);
  return signatures.find(([, signature]) => signature.test(text))?.[0];
}

export function packingOf(head: Buffer): Packing | undefined {
  return firstFitting(PACKINGS, head);
}

/** What the file is, if it is packed in a way that cannot be viewed. */
export function unreadablePackingOf(head: Buffer): string | undefined {
  return firstFitting(UNREADABLE, head);
}
