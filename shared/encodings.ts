const numbered = (prefix: string, numbers: number[]): string[] => numbers.map((number) => prefix + number);

export const ENCODING_GROUPS: Record<string, string[]> = {
  Unicode: ['utf-8', 'utf-16le', 'utf-16be', 'utf-32le', 'utf-32be'],
  'East Asian': ['shift_jis', 'euc-jp', 'euc-kr', 'gbk', 'gb18030', 'big5'],
  Windows: numbered('windows-', [874, 1250, 1251, 1252, 1253, 1254, 1255, 1256, 1257, 1258]),
  ISO: numbered('iso-8859-', [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 13, 14, 15, 16]),
  Other: ['koi8-r', 'koi8-u', 'ibm437', 'ibm850', 'ibm866', 'macintosh'],
};

export const ENCODINGS: string[] = Object.values(ENCODING_GROUPS).flat();

const ALIASES: Record<string, string> = {
  ascii: 'utf-8',
  usascii: 'utf-8',
  utf8sig: 'utf-8',
  utf16: 'utf-16le',
  ucs2: 'utf-16le',
  utf32: 'utf-32le',
  latin1: 'iso-8859-1',
  latin2: 'iso-8859-2',
  latin9: 'iso-8859-15',
  sjis: 'shift_jis',
  windows932: 'shift_jis',
  windows31j: 'shift_jis',
  shiftjis2004: 'shift_jis',
  eucjis2004: 'euc-jp',
  windows949: 'euc-kr',
  gb2312: 'gbk',
  windows936: 'gbk',
  windows950: 'big5',
  big5hkscs: 'big5',
  tis620: 'windows-874',
  windows437: 'ibm437',
  windows850: 'ibm850',
  windows866: 'ibm866',
  macroman: 'macintosh',
};

function squeeze(name: string): string {
  return name
    .toLowerCase()
    .replace(/[^a-z0-9]/g, '')
    .replace(/^(cp|win)(?=\d)/, 'windows');
}

/** Our name for an encoding that is written any usual way, such as `UTF8` or `cp1251`. */
export function canonicalEncoding(name: string): string | undefined {
  const key = squeeze(name);
  return (
    ENCODINGS.find((encoding) => squeeze(encoding) === key) ??
    (Object.hasOwn(ALIASES, key) ? ALIASES[key] : undefined)
  );
}

export type LineEnd = 'lf' | 'crlf' | 'cr' | 'mixed' | 'none';

const ESCAPES: Record<string, string> = { '0': '\0', t: '\t', n: '\n', r: '\r', '\\': '\\' };

/** Reads `\0`, `\t`, `\n`, `\r` and `\\` in a separator as it was typed. */
export function unescapeSeparator(typed: string): string {
  return typed.replace(/\\([0tnr\\])/g, (_, letter: string) => ESCAPES[letter]!);
}

export function escapeSeparator(separator: string): string {
  return separator.replace(
    /[\0\t\n\r\\]/g,
    (character) => `\\${Object.keys(ESCAPES).find((letter) => ESCAPES[letter] === character)}`,
  );
}
