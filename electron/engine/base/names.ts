import { isUtf8 } from 'node:buffer';

// A file name need not be UTF-8. In our strings each stray byte is a lone surrogate, U+DC00 plus the byte, as in
// Python. Windows has names in UTF-16, which need none of this.

const STRAY_BYTE = /([\udc80-\udcff])/u;
const STRAY_BASE = 0xdc00;

export function decodeName(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  let name = '';
  for (let at = 0; at < bytes.length;) {
    const length = [1, 2, 3, 4].find((each) => isUtf8(bytes.subarray(at, at + each)));
    name += length ? bytes.toString('utf8', at, at + length) : String.fromCharCode(STRAY_BASE + bytes[at]!);
    at += length ?? 1;
  }
  return name;
}

/** A path, or text with a path in it, as the system has it. Nearly always that is the string itself. */
export function encodeName(name: string): string | Buffer {
  if (process.platform === 'win32' || !STRAY_BYTE.test(name)) return name;
  const pieces = name.split(STRAY_BYTE);
  return Buffer.concat(
    pieces.map((piece, at) => (at % 2 ? Buffer.of(piece.charCodeAt(0) - STRAY_BASE) : Buffer.from(piece))),
  );
}
