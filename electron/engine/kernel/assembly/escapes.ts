// The same grammar as ESCAPE_SEQUENCE in text/ansi.ts.

const ESC = 0x1b;
const BEL = 0x07;
const CR = 0x0d;
const MAX_PARAMETERS: usize = 256;
const MAX_INTERMEDIATES: usize = 8;
const MAX_COMMAND_CHARACTERS = 2048;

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

/** Where the sequence whose ESC is at `escape` ends, or 0 when it is not a whole sequence. */
function sequenceEnd(escape: usize): usize {
  const kind = load<u8>(escape + 1);
  if (kind == 0x5d) return commandEnd(escape + 2);
  const isControlSequence = kind == 0x5b;
  const afterParameters = isControlSequence
    ? skipBetween(escape + 2, 0x30, 0x3f, MAX_PARAMETERS)
    : escape + 1;
  const final = skipBetween(afterParameters, 0x20, 0x2f, MAX_INTERMEDIATES);
  const byte = load<u8>(final);
  return byte >= (isControlSequence ? 0x40 : 0x30) && byte <= 0x7e ? final + 1 : 0;
}

/** Copies text that ends with a terminator, leaving out its escape sequences. Returns where the copy ends. */
export function stripEscapes(start: usize, end: usize, allowsCrlf: bool, outStart: usize): usize {
  let out = outStart;
  let at = start;
  while (at < end) {
    const bytes = v128.load(at);
    v128.store(out, bytes);
    const bits = i8x16.bitmask(i8x16.eq(bytes, i8x16.splat(<i8>ESC)));
    const plain = min(<usize>ctz(bits | 0x10000), end - at);
    at += plain;
    out += plain;
    if (bits == 0 || at == end) continue;
    const after = sequenceEnd(at);
    if (!after) {
      at++;
      out++;
      continue;
    }
    at = after;
    // A CR that only now comes to stand before the LF is text. A second one keeps it so.
    if (allowsCrlf && load<u8>(at) == 0x0a && out > outStart && load<u8>(out - 1) == CR) store<u8>(out++, CR);
  }
  return out;
}
