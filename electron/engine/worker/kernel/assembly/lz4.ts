// Reads LZ4's blocks, and their checksums.

const MIN_MATCH: usize = 4;

/** Returns the end of the output, or 0 for data that is damaged. Matches may reach back as far as `history`. */
export function unpackLz4(at: usize, end: usize, history: usize, to: usize, limit: usize): usize {
  while (at < end) {
    const token = <usize>load<u8>(at++);
    let length = token >> 4;
    if (length < 15) {
      v128.store(to, v128.load(at));
    } else {
      for (let more: usize = 255; more == 255 && at < end; length += more) more = load<u8>(at++);
      if (at + length > end || to + length > limit) return 0;
      for (let done: usize = 0; done < length; done += 32) {
        v128.store(to + done, v128.load(at + done));
        v128.store(to + done, v128.load(at + done, 16), 16);
      }
    }
    at += length;
    to += length;
    if (at + 2 > end) return at == end && to <= limit ? to : 0;

    const distance = <usize>load<u16>(at);
    at += 2;
    length = (token & 15) + MIN_MATCH;
    if ((token & 15) == 15)
      for (let more: usize = 255; more == 255 && at < end; length += more) more = load<u8>(at++);
    if (distance - 1 >= to - history || to + length > limit) return 0;
    const from = to - distance;
    if (distance >= 16) {
      let done: usize = 0;
      do {
        v128.store(to + done, v128.load(from + done));
        v128.store(to + done, v128.load(from + done, 16), 16);
        done += 32;
      } while (done < length);
    } else if (distance == 1) {
      memory.fill(to, load<u8>(from), length);
    } else {
      for (let done: usize = 0; done < length; done++) store<u8>(to + done, load<u8>(from + done));
    }
    to += length;
  }
  return 0;
}

const PRIME_1: u32 = 0x9e3779b1;
const PRIME_2: u32 = 0x85ebca77;
const PRIME_3: u32 = 0xc2b2ae3d;
const PRIME_4: u32 = 0x27d4eb2f;
const PRIME_5: u32 = 0x165667b1;

/** The checksum is xxHash32. Its state is four words at `state`. */
export function startChecksum(state: usize): void {
  v128.store(state, i32x4(PRIME_1 + PRIME_2, PRIME_2, 0, 0 - PRIME_1));
}

/** Takes whole stripes of 16 bytes, and returns where the rest starts. */
export function addToChecksum(state: usize, at: usize, end: usize): usize {
  let a = load<u32>(state);
  let b = load<u32>(state, 4);
  let c = load<u32>(state, 8);
  let d = load<u32>(state, 12);
  for (; at + 16 <= end; at += 16) {
    a = rotl<u32>(a + load<u32>(at) * PRIME_2, 13) * PRIME_1;
    b = rotl<u32>(b + load<u32>(at, 4) * PRIME_2, 13) * PRIME_1;
    c = rotl<u32>(c + load<u32>(at, 8) * PRIME_2, 13) * PRIME_1;
    d = rotl<u32>(d + load<u32>(at, 12) * PRIME_2, 13) * PRIME_1;
  }
  v128.store(state, i32x4(a, b, c, d));
  return at;
}

/** `at` to `end` is the rest, of under 16 bytes. */
export function endChecksum(state: usize, at: usize, end: usize, total: f64): u32 {
  let sum =
    total < 16
      ? PRIME_5
      : rotl<u32>(load<u32>(state), 1) +
        rotl<u32>(load<u32>(state, 4), 7) +
        rotl<u32>(load<u32>(state, 8), 12) +
        rotl<u32>(load<u32>(state, 12), 18);
  sum += <u32>(<u64>total);
  for (; at + 4 <= end; at += 4) sum = rotl<u32>(sum + load<u32>(at) * PRIME_3, 17) * PRIME_4;
  for (; at < end; at++) sum = rotl<u32>(sum + load<u8>(at) * PRIME_5, 11) * PRIME_1;
  sum = (sum ^ (sum >> 15)) * PRIME_2;
  sum = (sum ^ (sum >> 13)) * PRIME_3;
  return sum ^ (sum >> 16);
}
