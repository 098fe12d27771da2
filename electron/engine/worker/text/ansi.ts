import type { AnsiColor, AnsiStyle, StyledSpan } from '../../../../shared/rows';

export const ESC = '\x1b';

/** A control sequence, an operating system command, or a short escape. The kernel has the same grammar. */
const ESCAPE_SEQUENCE =
  // eslint-disable-next-line no-control-regex
  /\x1b(?:\[([0-?]{0,256})[ -/]{0,8}[@-~]|\][^\0-\x1f]{0,2048}(?:\x07|\x1b\\)|(?![[\]])[ -/]{0,8}[0-~])/gu;

/** In UTF-16 units. */
const LONGEST_SEQUENCE = 2 * 2048 + 4;

export function stripEscapes(text: string): string {
  return text.includes(ESC) ? text.replace(ESCAPE_SEQUENCE, '') : text;
}

/** How much of `text` is safe to strip now, when more is to follow: the rest may be half a sequence. */
export function lengthOfWholeSequences(text: string): number {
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
  22: { bold: undefined, dim: undefined },
  23: { italic: undefined },
  24: { underline: undefined },
  27: { inverse: undefined },
  39: { foreground: undefined },
  49: { background: undefined },
};

/** Takes `5;N` or `2;R;G;B` off the front of `codes`. */
function takeExtendedColor(codes: number[]): AnsiColor | undefined {
  const kind = codes.shift();
  if (kind === 5) return (codes.shift() ?? 0) & 0xff;
  if (kind !== 2) return undefined;
  const [red = 0, green = 0, blue = 0] = codes.splice(0, 3);
  return `#${Buffer.from([red, green, blue]).toString('hex')}`;
}

function applyCodes(before: AnsiStyle, parameters: string): AnsiStyle {
  let style = { ...before };
  const codes = parameters.replaceAll(':2::', ':2:').split(/[;:]/).map(Number);
  for (let code = codes.shift(); code !== undefined; code = codes.shift()) {
    const layer = Math.floor(code / 10);
    const digit = code % 10;
    if (code === 0) style = {};
    else if (code === 38) style.foreground = takeExtendedColor(codes);
    else if (code === 48) style.background = takeExtendedColor(codes);
    else if (code === 58) takeExtendedColor(codes);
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
    if (parameters !== undefined && sequence.endsWith('m')) style = applyCodes(style, parameters);
  }
  if (start < to) closeSpan(raw.length - hidden);
  return spans;
}
