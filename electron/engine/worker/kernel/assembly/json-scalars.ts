import { BACKSLASH, byteAt, DOT, isDigit, MINUS, PLUS, QUOTE } from './bytes';

/** The last backslash that a string had. */
export let lastEscape: usize = 0;

export function forgetEscapes(): void {
  lastEscape = 0;
}

function isHex(byte: u32): bool {
  return isDigit(byte) || (byte | 0x20) - 0x61 < 6;
}

function isEscape(at: usize): bool {
  const byte = byteAt(at + 1);
  if (byte == 0x75)
    return isHex(byteAt(at + 2)) && isHex(byteAt(at + 3)) && isHex(byteAt(at + 4)) && isHex(byteAt(at + 5));
  const isSign = byte == QUOTE || byte == BACKSLASH || byte == 0x2f;
  return isSign || byte == 0x62 || byte == 0x66 || byte == 0x6e || byte == 0x72 || byte == 0x74;
}

/** The closing quote of a string whose text starts at `from`, or 0. */
export function closingQuote(from: usize, end: usize, isLenient: bool): usize {
  for (let at = from; at < end;) {
    const bytes = v128.load(at);
    // With this bit flipped, a quote is the first byte above the controls.
    const isQuoteOrControl = i8x16.le_u(v128.xor(bytes, i8x16.splat(2)), i8x16.splat(0x20));
    const bits = i8x16.bitmask(v128.or(isQuoteOrControl, i8x16.eq(bytes, i8x16.splat(<i8>BACKSLASH))));
    if (bits == 0) {
      at += 16;
      continue;
    }
    at += ctz(bits);
    if (byteAt(at) == QUOTE) return at < end ? at : 0;
    const isBackslash = byteAt(at) == BACKSLASH;
    if (!isLenient && !(isBackslash && inline.always(isEscape(at)))) return 0;
    lastEscape = at;
    at += isBackslash ? 2 : 1;
  }
  return 0;
}

function afterDigits(from: usize): usize {
  let at = from;
  while (true) {
    const others = i8x16.bitmask(i8x16.gt_u(i8x16.sub(v128.load(at), i8x16.splat(0x30)), i8x16.splat(9)));
    if (others) return at + ctz(others);
    at += 16;
  }
}

/** Where a number or a word ends, or 0. */
export function afterScalar(from: usize): usize {
  const first = from + <usize>(byteAt(from) == MINUS);
  let at = inline.always(afterDigits(first));
  if (at == first) {
    const word = load<u64>(at);
    if (word == 0x7974696e69666e49) return at + 8; // Infinity
    if (at > from) return 0;
    if (<u32>word == 0x65757274 || <u32>word == 0x6c6c756e) return at + 4; // true, null
    if ((word & 0xffffffffff) == 0x65736c6166) return at + 5; // false
    return (word & 0xffffff) == 0x4e614e ? at + 3 : 0; // NaN
  }
  if ((byteAt(first) == 0x30) & (at > first + 1)) return 0;
  if (byteAt(at) == DOT) {
    const fraction = at + 1;
    at = inline.always(afterDigits(fraction));
    if (at == fraction) return 0;
  }
  if ((byteAt(at) | 0x20) != 0x65) return at;
  const exponent = at + 1 + <usize>(byteAt(at + 1) == PLUS || byteAt(at + 1) == MINUS);
  at = inline.always(afterDigits(exponent));
  return at > exponent ? at : 0;
}
