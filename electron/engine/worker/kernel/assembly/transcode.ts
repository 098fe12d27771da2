// Each function writes UTF-8 to `out`, three bytes at most for each byte read, and returns where it ends.

const REPLACEMENT: u32 = 0xfffd;

function writeCodePoint(codePoint: u32, out: usize): usize {
  if (codePoint < 0x80) {
    store<u8>(out, codePoint);
    return out + 1;
  }
  const length: u32 = codePoint < 0x800 ? 2 : codePoint < 0x10000 ? 3 : 4;
  let rest = codePoint;
  for (let index = length - 1; index > 0; index--) {
    store<u8>(out + index, 0x80 | (rest & 0x3f));
    rest >>= 6;
  }
  store<u8>(out, (0xf00 >> length) | rest);
  return out + length;
}

function loadUnit(at: usize, bigEndian: bool): u32 {
  return bigEndian ? bswap(load<u16>(at)) : load<u16>(at);
}

export function utf16ToUtf8(start: usize, end: usize, bigEndian: bool, out: usize): usize {
  const nonAsciiBits = i16x8.splat(<i16>(bigEndian ? 0x80ff : 0xff80));
  const shift = bigEndian ? 8 : 0;
  let at = start;
  while (at + 2 <= end) {
    const low = v128.load(at);
    const high = v128.load(at, 16);
    if (at + 32 <= end && !v128.any_true(v128.and(v128.or(low, high), nonAsciiBits))) {
      v128.store(out, i8x16.narrow_i16x8_u(i16x8.shr_u(low, shift), i16x8.shr_u(high, shift)));
      at += 32;
      out += 16;
      continue;
    }
    for (const stop = min(end - 1, at + 32); at < stop; at += 2) {
      let codePoint = loadUnit(at, bigEndian);
      if (codePoint >> 11 == 0x1b) {
        const next = at + 4 <= end ? loadUnit(at + 2, bigEndian) : 0;
        const isPair = codePoint < 0xdc00 && next >> 10 == 0x37;
        codePoint = isPair ? 0x10000 + ((codePoint & 0x3ff) << 10) + (next & 0x3ff) : REPLACEMENT;
        if (isPair) at += 2;
      }
      out = writeCodePoint(codePoint, out);
    }
  }
  return at < end ? writeCodePoint(REPLACEMENT, out) : out;
}

export function utf32ToUtf8(start: usize, end: usize, bigEndian: bool, out: usize): usize {
  let at = start;
  for (; at + 4 <= end; at += 4) {
    const codePoint = bigEndian ? bswap(load<u32>(at)) : load<u32>(at);
    out = writeCodePoint(codePoint > 0x10ffff || codePoint >> 11 == 0x1b ? REPLACEMENT : codePoint, out);
  }
  return at < end ? writeCodePoint(REPLACEMENT, out) : out;
}

/** `table` has an i32 for each byte: its UTF-8 in the low three bytes, and the length of that in the top. */
export function codePageToUtf8(start: usize, end: usize, table: usize, out: usize): usize {
  for (let at = start; at < end; at++) {
    const entry = load<u32>(table + ((<u32>load<u8>(at)) << 2));
    store<u32>(out, entry);
    out += entry >> 24;
  }
  return out;
}
