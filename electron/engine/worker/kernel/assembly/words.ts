import { isWordAt, isWordBefore } from './host';

function isAsciiWord(byte: u32): bool {
  return (byte | 0x20) - 0x61 < 26 || byte - 0x30 < 10 || byte == 0x5f;
}

export function startsWord(at: usize, textStart: usize): bool {
  if (at == textStart) return true;
  const byte = load<u8>(at - 1);
  return byte < 0x80 ? !isAsciiWord(byte) : !isWordBefore(at, textStart);
}

export function endsWord(at: usize): bool {
  const byte = load<u8>(at);
  return byte < 0x80 ? !isAsciiWord(byte) : !isWordAt(at);
}
