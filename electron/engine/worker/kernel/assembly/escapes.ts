// The same grammar as ESCAPE_SEQUENCE in text/ansi.ts.

import { equalBits } from './simd';

const ESC = 0x1b;
const BEL = 0x07;
const CR = 0x0d;
const MAX_PARAMETERS: usize = 256;
const MAX_INTERMEDIATES: usize = 8;
const MAX_COMMAND_CHARACTERS = 2048;
const MAX_STRING_CHARACTERS = 1000000;

function skipBetween(start: usize, low: u32, high: u32, most: usize): usize {
  let at = start;
  while (at - start < most && <u32>load<u8>(at) - low <= high - low) at++;
  return at;
}

function commandEnd(start: usize): usize {
  let at = start;
  // 0xFF is never UTF-8, and ends lines that were joined by a custom separator.
  for (let characters = 0; load<u8>(at) >= 0x20 && load<u8>(at) != 0xff; at++) {
    if ((load<u8>(at) & 0xc0) != 0x80 && ++characters > MAX_COMMAND_CHARACTERS) return 0;
  }
  if (load<u8>(at) == BEL) return at + 1;
  return load<u8>(at) == ESC && load<u8>(at + 1) == 0x5c ? at + 2 : 0;
}

/** For DCS, SOS, PM and APC. Only ST ends them, and BEL, backspace and tab may stand within. */
function stringEnd(start: usize): usize {
  let at = start;
  for (let characters = 0; ; at++) {
    const byte = <u32>load<u8>(at);
    if (byte == 0xff || (byte < 0x20 && byte - BEL > 2)) break;
    if ((byte & 0xc0) != 0x80 && ++characters > MAX_STRING_CHARACTERS) return 0;
  }
  return load<u8>(at) == ESC && load<u8>(at + 1) == 0x5c ? at + 2 : 0;
}

/** Where the sequence whose ESC is at `escape` ends, or 0 when it is not a whole sequence. */
function sequenceEnd(escape: usize): usize {
  const kind = load<u8>(escape + 1);
  if (kind == 0x5d) return commandEnd(escape + 2);
  if (kind == 0x50 || kind == 0x58 || kind == 0x5e || kind == 0x5f)
    return max(escape + 2, stringEnd(escape + 2));
  const isControlSequence = kind == 0x5b;
  const afterParameters = isControlSequence
    ? skipBetween(escape + 2, 0x30, 0x3f, MAX_PARAMETERS)
    : escape + 1;
  const final = skipBetween(afterParameters, 0x20, 0x2f, MAX_INTERMEDIATES);
  const byte = load<u8>(final);
  return byte >= (isControlSequence ? 0x40 : 0x30) && byte <= 0x7e ? final + 1 : 0;
}

/** The common case, a control sequence of a few digits, with no loop. */
function shortSequenceEnd(escape: usize): usize {
  const isParameter = i8x16.lt_u(i8x16.sub(v128.load(escape, 2), i8x16.splat(0x30)), i8x16.splat(0x10));
  const final = escape + 2 + ctz(~i8x16.bitmask(isParameter));
  return load<u8>(escape, 1) == 0x5b && <u32>load<u8>(final) - 0x40 < 0x3f ? final + 1 : 0;
}

function copy64(from: usize, to: usize): void {
  v128.store(to, v128.load(from));
  v128.store(to, v128.load(from, 16), 16);
  v128.store(to, v128.load(from, 32), 32);
  v128.store(to, v128.load(from, 48), 48);
}

/** Copies text that ends with a terminator, leaving out its escape sequences. Returns where the copy ends. */
export function stripEscapes(start: usize, end: usize, allowsCrlf: bool, outStart: usize): usize {
  let out = outStart;
  let copied = start;
  for (let step = start; step < end; step += 64) {
    for (let bits = inline.always(equalBits(step, i8x16.splat(<i8>ESC))); bits != 0; bits &= bits - 1) {
      const escape = step + <usize>ctz(bits);
      if (escape < copied || escape >= end) continue;
      let after = inline.always(shortSequenceEnd(escape));
      if (!after) after = sequenceEnd(escape);
      if (!after) continue;
      inline.always(copy64(copied, out));
      out += escape - copied;
      copied = after;
      // A CR that only now comes to stand before the LF is text. A second one keeps it so.
      if (load<u8>(after) == 0x0a && allowsCrlf && out > outStart && load<u8>(out - 1) == CR)
        store<u8>(out++, CR);
    }
    const stop = min(step + 64, end);
    if (copied >= stop) continue;
    inline.always(copy64(copied, out));
    out += stop - copied;
    copied = stop;
  }
  return out;
}
