// A module of its own, which is loaded only for a packed file. Its functions may read and write up to 1 KiB past
// the ends that they are given.

export { packFrame, unpackFrame } from './frames';
export { addToChecksum, endChecksum, startChecksum, unpackLz4 } from './lz4';

export function firstFree(): usize {
  return __heap_base;
}
