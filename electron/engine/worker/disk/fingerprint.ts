import { crc32 } from 'node:zlib';
import { readRange } from '../../base/read';
import type { OpenHandle } from '../../base/snapshot';

export const WHOLE_BYTES = 64 * 1024;
const END_BYTES = 4096;
const SAMPLES = 14;
const SAMPLE_BYTES = 512;

/** A checksum of a file's first `size` bytes: of all of them if they are few, else of both ends and samples. */
export function fingerprint(handle: OpenHandle, size: number): number {
  if (size <= WHOLE_BYTES) return crc32(readRange(handle, 0, size));
  let checksum = crc32(readRange(handle, 0, END_BYTES));
  for (let sample = 1; sample <= SAMPLES; sample++) {
    const at = Math.floor((sample * size) / (SAMPLES + 1));
    checksum = crc32(readRange(handle, at, at + SAMPLE_BYTES), checksum);
  }
  return crc32(readRange(handle, size - END_BYTES, size), checksum);
}
