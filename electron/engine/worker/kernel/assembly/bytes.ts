export const QUOTE = 0x22;
export const BACKSLASH = 0x5c;
export const SPACE = 0x20;
export const COLON = 0x3a;
export const COMMA = 0x2c;
export const DOT = 0x2e;
export const MINUS = 0x2d;
export const PLUS = 0x2b;

export function isDigit(byte: u32): bool {
  return byte - 0x30 < 10;
}

export function isLetter(byte: u32): bool {
  return (byte | 0x20) - 0x61 < 26;
}

export function lower(byte: u32): u32 {
  return byte | ((<u32>(byte - 0x41 < 26)) << 5);
}

export function isBlank(byte: u32): bool {
  return byte == 0x20 || byte == 0x09;
}

export function byteAt(at: usize): u32 {
  return load<u8>(at);
}

export function afterBlanks(from: usize): usize {
  let at = from;
  while (isBlank(byteAt(at))) at++;
  return at;
}

export function afterLetters(from: usize): usize {
  let at = from;
  while (isLetter(byteAt(at))) at++;
  return at;
}
