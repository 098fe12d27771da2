const FAMILY = "'JetBrains Mono Variable', ui-monospace, monospace";
const LINE_SPACING = 1.54;
export const TAB_SIZE = 8;

/** The measures of the rows' font at one size. */
export interface Metrics {
  fontSize: number;
  lineHeight: number;
  /** Of any ASCII character. */
  charWidth: number;
  widthOf: (character: string) => number;
}

/** Rows are laid out by measuring, so the font has to be there first. */
export async function loadFonts(): Promise<void> {
  await Promise.all([document.fonts.load(`13px ${FAMILY}`), document.fonts.load("13px 'Inter Variable'")]);
}

const known = new Map<number, Metrics>();

export function metricsAt(fontSize: number): Metrics {
  let metrics = known.get(fontSize);
  if (metrics) return metrics;
  const context = new OffscreenCanvas(1, 1).getContext('2d')!;
  context.font = `${fontSize}px ${FAMILY}`;
  context.textRendering = 'geometricPrecision';
  const widths = new Map<string, number>();
  // The font's other scripts load when first drawn.
  document.fonts.addEventListener('loadingdone', () => widths.clear());
  const widthOf = (character: string): number => {
    let width = widths.get(character);
    if (width === undefined) widths.set(character, (width = context.measureText(character).width));
    return width;
  };
  metrics = {
    fontSize,
    lineHeight: Math.round(fontSize * LINE_SPACING),
    charWidth: widthOf('0'.repeat(100)) / 100,
    widthOf,
  };
  known.set(fontSize, metrics);
  return metrics;
}
