import type { AnsiColor, AnsiStyle, StyledSpan } from '../../../../shared/rows';

export const ESC = '\x1b';

/** DCS, SOS, PM and APC, up to their terminator. They may hold a whole picture. */
const OPEN_STRING = String.raw`[PX^_][^\0-\x06\n-\x1f]{0,1000000}`;

/**
 * A control sequence, an operating system command, a control string, or a short escape. The kernel has the same
 * grammar. Of a string that never ends, only the two characters that open it are hidden, as a short escape.
 */
const ESCAPE_SEQUENCE = new RegExp(
  String.raw`\x1b(?:\[([0-?]{0,256})[ -/]{0,8}[@-~]|\][^\0-\x1f]{0,2048}(?:\x07|\x1b\\)|${OPEN_STRING}\x1b\\|(?![[\]])[ -/]{0,8}[0-~])`,
  'gu',
);
const UNFINISHED_STRING = new RegExp(String.raw`\x1b${OPEN_STRING}\x1b?$`, 'uy');

/** In UTF-16 units, and but for a control string. */
const LONGEST_SEQUENCE = 2 * 2048 + 4;

export function stripEscapes(text: string): string {
  return text.includes(ESC) ? text.replace(ESCAPE_SEQUENCE, '') : text;
}

/** How much of `text` is safe to strip now, when more is to follow: the rest may be half a sequence. */
export function lengthOfWholeSequences(text: string): number {
  // Looking forward is many times quicker than looking back.
  if (!text.includes(ESC)) return text.length;
  const last = text.lastIndexOf(ESC, text.length - 2);
  UNFINISHED_STRING.lastIndex = last;
  if (last >= 0 && UNFINISHED_STRING.test(text)) return last;
  const unsure = Math.max(0, text.length - LONGEST_SEQUENCE);
  if (!text.includes(ESC, unsure)) return text.length;
  let wholeUpTo = unsure;
  for (const { 0: sequence, index } of text.matchAll(ESCAPE_SEQUENCE)) {
    wholeUpTo = Math.max(wholeUpTo, index + sequence.length);
  }
  const open = text.indexOf(ESC, wholeUpTo);
  return open < 0 ? text.length : open;
}

const SWITCHES: Record<number, AnsiStyle> = {
  1: { bold: true },
  2: { dim: true },
  3: { italic: true },
  4: { underline: true },
  7: { inverse: true },
  21: { underline: true },
  22: { bold: undefined, dim: undefined },
  23: { italic: undefined },
  24: { underline: undefined },
  27: { inverse: undefined },
  39: { foreground: undefined },
  49: { background: undefined },
};

/** From `5, N` or `2, R, G, B`. A colour space may stand before the red. */
function extendedColor([kind, ...values]: number[]): AnsiColor | undefined {
  if (kind === 5) return (values[0] ?? 0) & 0xff;
  if (kind !== 2) return undefined;
  const [red = 0, green = 0, blue = 0] = values.slice(values.length > 3 ? 1 : 0);
  return `#${Buffer.from([red, green, blue]).toString('hex')}`;
}

/** Takes the parts of a colour off the front of `codes`, where semicolons have parted them. */
function takeColorParts(codes: number[][]): number[] {
  const parts = codes.shift() ?? [];
  const length = parts[0] === 2 ? 4 : parts[0] === 5 ? 2 : 0;
  while (parts.length < length && codes.length > 0) parts.push(...codes.shift()!);
  return parts;
}

/** Semicolons part the codes. What follows a colon belongs to the code before it. */
function applyCodes(before: AnsiStyle, parameters: string): AnsiStyle {
  let style = { ...before };
  const codes = parameters.split(';').map((code) => code.split(':').map(Number));
  while (codes.length > 0) {
    const [code, ...parts] = codes.shift() as [number, ...number[]];
    const layer = Math.floor(code / 10);
    const digit = code % 10;
    if (code === 38 || code === 48 || code === 58) {
      const color = extendedColor(parts.length > 0 ? parts : takeColorParts(codes));
      if (code !== 58 && color !== undefined) style[code === 38 ? 'foreground' : 'background'] = color;
    } else if (parts.length > 0) {
      if (code === 4) style.underline = parts[0] === 0 ? undefined : true;
    } else if (code === 0) style = {};
    else if (digit < 8 && (layer === 3 || layer === 9)) style.foreground = digit + (layer === 9 ? 8 : 0);
    else if (digit < 8 && (layer === 4 || layer === 10)) style.background = digit + (layer === 10 ? 8 : 0);
    else Object.assign(style, SWITCHES[code]);
  }
  return style;
}

/** The styles of the stripped text between `from` and `to`. Each line starts unstyled. */
export function readStyles(raw: string, from: number, to: number): StyledSpan[] {
  const spans: StyledSpan[] = [];
  let style: AnsiStyle = {};
  let start = 0;
  let hidden = 0;
  const closeSpan = (end: number): void => {
    const isStyled = Object.values(style).some((value) => value !== undefined);
    if (isStyled && end > Math.max(start, from)) spans.push({ start, end, style });
    start = end;
  };
  for (const { 0: sequence, 1: parameters, index } of raw.matchAll(ESCAPE_SEQUENCE)) {
    if (start >= to) return spans;
    closeSpan(index - hidden);
    hidden += sequence.length;
    // With a private mark or an intermediate, as in `>4;2m`, it sets something other than a style.
    if (parameters !== undefined && /^.\[[\d:;]*m$/.test(sequence)) style = applyCodes(style, parameters);
  }
  if (start < to) closeSpan(raw.length - hidden);
  return spans;
}
