import type { CSSProperties } from 'react';
import type { AnsiColor, AnsiStyle } from '../../shared/rows';

const CUBE_START = 16;
const GREYS_START = 232;

function toCss(color: AnsiColor): string {
  if (typeof color === 'string') return color;
  if (color < CUBE_START) return `var(--ansi-${color})`;
  if (color >= GREYS_START)
    return `rgb(${Array<number>(3)
      .fill(8 + 10 * (color - GREYS_START))
      .join(' ')})`;
  const steps = [36, 6, 1].map((place) => Math.floor((color - CUBE_START) / place) % 6);
  return `rgb(${steps.map((step) => step && 55 + 40 * step).join(' ')})`;
}

export function cssOf(style: AnsiStyle): CSSProperties {
  const foreground = style.foreground === undefined ? undefined : toCss(style.foreground);
  const background = style.background === undefined ? undefined : toCss(style.background);
  const [color, fill] = style.inverse
    ? [background ?? 'var(--paper)', foreground ?? 'var(--ink)']
    : [foreground, background];
  // The sixteen are tuned for text, so a fill made of one takes black or white text, whichever reads.
  const isThemed = !style.inverse && typeof style.background === 'number' && style.background < CUBE_START;
  const readable = `oklch(from ${fill} clamp(0, (0.62 - l) * 999, 1) 0 0)`;
  return {
    color: fill && (isThemed || !color) ? readable : color,
    backgroundColor: fill,
    fontWeight: style.bold ? 700 : undefined,
    fontStyle: style.italic ? 'italic' : undefined,
    opacity: style.dim ? 0.75 : undefined,
    textDecoration: style.underline ? 'underline' : undefined,
  };
}
