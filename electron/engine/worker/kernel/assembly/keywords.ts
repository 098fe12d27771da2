// Any number of needles: a hash of the next few bytes says whether one can start here, and a trie says
// whether one does. match/keyword-program.ts writes the program:
//   u64 prefixMask, i32 wholeWord, foldsAscii, filterShift, edgeShift, filter address, edges address
//   filter: one byte for each hash of a prefix
//   edges: an open-addressed table of i32 pairs, (node << 8 | byte) + 1 and (next node << 1 | ends a keyword)

import { lineEnd } from './lines';
import { endsWord, startsWord } from './words';

const FOLD_BITS: u64 = ((<u64>0x20202020) << 32) | 0x20202020;
const LOW_FACTOR: u32 = 0x9e3779b1;
const HIGH_FACTOR: u32 = 0x85ebca6b;

let longestEnd: usize = 0;

/** Where the keyword that `findKeyword` last found ends. */
export function keywordEnd(): usize {
  return longestEnd;
}

/** Where the longest keyword that starts at `start` ends, or 0. */
function walkTrie(program: usize, start: usize, textStart: usize, end: usize): usize {
  const wholeWord = load<i32>(program, 8) != 0;
  const foldsAscii = load<i32>(program, 12) != 0;
  const shift = load<u32>(program, 20);
  const edges = load<u32>(program, 28);
  let found: usize = 0;
  let node: u32 = 0;
  for (let at = start; at < end;) {
    let byte: u32 = load<u8>(at++);
    if (foldsAscii && byte - 0x41 < 26) byte |= 0x20;
    const key = ((node << 8) | byte) + 1;
    let slot = (key * LOW_FACTOR) >> shift;
    let stored = load<u32>(edges + (slot << 3));
    while (stored != key && stored != 0) {
      slot = (slot + 1) & (u32.MAX_VALUE >> shift);
      stored = load<u32>(edges + (slot << 3));
    }
    if (stored == 0) break;
    const edge = load<u32>(edges + (slot << 3), 4);
    if (edge & 1 && (!wholeWord || endsWord(at))) found = at;
    node = edge >> 1;
  }
  return found && (!wholeWord || startsWord(start, textStart)) ? found : 0;
}

function mayStart(at: usize, prefixMask: u64, filter: usize, shift: u32): u32 {
  const prefix = (load<u64>(at) | FOLD_BITS) & prefixMask;
  return load<u8>(filter + ((<u32>prefix * LOW_FACTOR + <u32>(prefix >> 32) * HIGH_FACTOR) >> shift));
}

export function findKeyword(program: usize, from: usize, textStart: usize, end: usize): i32 {
  const prefixMask = load<u64>(program);
  const shift = load<u32>(program, 16);
  const filter = load<u32>(program, 24);
  for (let step = from; step < end; step += 4) {
    let bits =
      inline.always(mayStart(step, prefixMask, filter, shift)) |
      (inline.always(mayStart(step + 1, prefixMask, filter, shift)) << 1) |
      (inline.always(mayStart(step + 2, prefixMask, filter, shift)) << 2) |
      (inline.always(mayStart(step + 3, prefixMask, filter, shift)) << 3);
    for (; bits != 0; bits &= bits - 1) {
      const candidate = step + ctz(bits);
      longestEnd = walkTrie(program, candidate, textStart, end);
      if (longestEnd) return <i32>candidate;
    }
  }
  return -1;
}

export function selectKeywords(program: usize, start: usize, end: usize, terminator: i32, out: usize): i32 {
  const terminators = i8x16.splat(<i8>terminator);
  let count = 0;
  for (let found = findKeyword(program, start, start, end); found >= 0; count++) {
    const at = inline.always(lineEnd(found, terminators));
    store<u32>(out + (count << 2), at);
    found = findKeyword(program, at + 1, start, end);
  }
  return count;
}
