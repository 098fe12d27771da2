// How a spool's frames are compressed. It is like LZ4, but made to unpack faster: each step is one word, and copies
// the same number of bytes whatever its lengths, so that the processor has next to nothing to guess.
//
// A step is its word, then its literal bytes. The word has their number, then the length of the match that follows
// them, then how far back that is.

const LITERAL_BITS = 6;
const MATCH_BITS = 9;
const MAX_LITERALS: usize = (1 << LITERAL_BITS) - 1;
const MAX_MATCH: usize = (1 << MATCH_BITS) - 1;
/** Nearer, and a copy of 16 bytes would read what it has yet to write. */
const MIN_DISTANCE: usize = 16;
const HASH_BITS = 15;
const TABLE = memory.data(4 << HASH_BITS, 16);

/** Of twelve bytes, since shorter matches mostly save little and cost time to unpack; or else of six. */
function slotOf(at: usize, takesShort: bool): usize {
  const bytes = select<u64>(
    load<u64>(at) << 16,
    load<u64>(at) ^ (load<u64>(at, 4) * 0x2545f4914f6cdd1d),
    takesShort,
  );
  return TABLE + 4 * <usize>((bytes * 0x9e3779b185ebca87) >> (64 - HASH_BITS));
}

function copy64(to: usize, from: usize): void {
  v128.store(to, v128.load(from));
  v128.store(to, v128.load(from, 16), 16);
  v128.store(to, v128.load(from, 32), 32);
  v128.store(to, v128.load(from, 48), 48);
}

function putSteps(to: usize, from: usize, literals: usize, match: usize, distance: usize): usize {
  for (; literals > MAX_LITERALS; literals -= MAX_LITERALS) {
    store<u32>(to, <u32>MAX_LITERALS);
    inline.always(copy64(to + 4, from));
    to += 4 + MAX_LITERALS;
    from += MAX_LITERALS;
  }
  store<u32>(to, <u32>(literals | (match << LITERAL_BITS) | (distance << (LITERAL_BITS + MATCH_BITS))));
  inline.always(copy64(to + 4, from));
  return to + 4 + literals;
}

function sameLength(at: usize, earlier: usize, most: usize): usize {
  for (let length: usize = 0; length < most; length += 16) {
    const unlike = i8x16.bitmask(i8x16.ne(v128.load(at + length), v128.load(earlier + length)));
    if (unlike) return min<usize>(most, length + ctz(unlike));
  }
  return most;
}

/** Takes up to 128 KiB. Returns the end of the output, which may be a sixteenth longer than the input. */
export function packFrame(start: usize, end: usize, to: usize, takesShort: bool): usize {
  const ignoredBits: u64 = takesShort ? 16 : 0;
  memory.fill(TABLE, 0, 4 << HASH_BITS);
  let literals = start;
  for (let at = start; at + 8 <= end;) {
    const slot = inline.always(slotOf(at, takesShort));
    // An empty slot stands for the start, which spares a test that could not be predicted.
    let earlier = start + <usize>load<u32>(slot);
    const isFar = earlier + MIN_DISTANCE <= at;
    if (isFar) store<u32>(slot, <u32>(at - start));
    if (!isFar || (load<u64>(earlier) ^ load<u64>(at)) << ignoredBits) {
      // What has not matched for a while is likely not to, and is stepped over faster.
      at += 1 + ((at - literals) >> 6);
      continue;
    }
    for (; at > literals && earlier > start && load<u8>(at - 1) == load<u8>(earlier - 1); at--) earlier--;
    const length = inline.always(sameLength(at, earlier, min(MAX_MATCH, end - at)));
    to = inline.always(putSteps(to, literals, at - literals, length, at - earlier));
    literals = at += length;
    store<u32>(inline.always(slotOf(at - 2, takesShort)), <u32>(at - 2 - start));
  }
  return putSteps(to, literals, end - literals, 0, 0);
}

/** Returns the end of the output. It stops past `limit`, so that no data can make it write much further. */
export function unpackFrame(at: usize, end: usize, to: usize, limit: usize): usize {
  while (at < end && to <= limit) {
    const word = <usize>load<u32>(at);
    const literals = word & ((1 << LITERAL_BITS) - 1);
    const match = (word >> LITERAL_BITS) & MAX_MATCH;
    inline.always(copy64(to, at + 4));
    at += 4 + literals;
    to += literals;
    const from = to - (word >> (LITERAL_BITS + MATCH_BITS));
    inline.always(copy64(to, from));
    for (let done: usize = 64; done < match; done += 64) inline.always(copy64(to + done, from + done));
    to += match;
  }
  return to;
}
