const PACKINGS = ['gzip', 'zstd', 'bzip2', 'xz', 'lzma', 'lz4'] as const;

/** How one stream of bytes is compressed. */
export type Packing = (typeof PACKINGS)[number];
/** How several files are made one. */
export type ArchiveFormat = 'tar' | 'zip' | '7z';
export type Wrapping = Packing | ArchiveFormat | 'rar' | 'compress';

/** How much of a file's start tells how it is wrapped. A tar header is the longest. */
export const SIGNATURE_BYTES = 265;

/* eslint-disable no-control-regex */
const SIGNATURES: [Wrapping, RegExp][] = [
  // First, since a tar starts with a name, which may be anything.
  ['tar', /^.{148}[0-7 ]{6}[0-7 \0][ \0].{101}ustar(\x0000| {2}\0)/s],
  // A volume's label, and the oldest tars, have only their numbers to show.
  ['tar', /^[^\0].{98}\0[0-7 \0]{48}[0-7 ]{6}\0 [\0V0-5]/s],
  ['gzip', /^\x1f\x8b\x08/],
  // The second is a skippable frame, with which pzstd starts its files.
  ['zstd', /^(\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18)/],
  ['bzip2', /^BZh[1-9](1AY&SY|\x17rE8P\x90)/],
  ['xz', /^\xfd7zXZ\0/],
  // It has no mark. These are its usual settings, a size that is unknown or likely, and the first byte of any stream.
  ['lzma', /^\x5d\0(?!\0\0\0)...(\xff{8}|.{5}\0\0\0)\0/s],
  ['lz4', /^(\x04\x22\x4d\x18|\x02\x21\x4c\x18)/],
  ['zip', /^PK((\x07\x08PK)?\x03\x04|\x05\x06)/],
  ['7z', /^7z\xbc\xaf\x27\x1c/],
  ['rar', /^Rar!\x1a\x07/],
  ['compress', /^\x1f\x9d[\x09-\x10\x89-\x90]/],
];
/* eslint-enable no-control-regex */

/** Nothing for bytes that are to be read as they are. */
export function wrappingOf(head: Buffer): Wrapping | undefined {
  const text = head.toString('latin1', 0, SIGNATURE_BYTES);
  return SIGNATURES.find(([, signature]) => signature.test(text))?.[0];
}

export const isPacking = (wrapping?: Wrapping): wrapping is Packing => PACKINGS.includes(wrapping as Packing);
