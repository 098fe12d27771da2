// JSON and logfmt may spell any character as an escape, and a field term sees through that.

/**
 * Set for a block in which an escape hides a letter, a digit or the backslash of another escape. Runs of text set these
 * bits too, so it takes several to tell. They are part of the format.
 */
export const HIDING_BITS = [1201, 3307, 5413, 7517, 9623, 11_731, 13_837, 15_937];

/** What is left of a value when all that may commonly be escaped is taken out. */
export const UNESCAPED_RUNS = /[\w-]+/g;

const ESCAPE = Buffer.from('\\u');
const HIDDEN = /[\w\\-]/iu;

export function hidesText(text: Buffer): boolean {
  for (let at = text.indexOf(ESCAPE); at >= 0; at = text.indexOf(ESCAPE, at + 2)) {
    const code = parseInt(text.toString('latin1', at + 2, at + 6), 16);
    if (code > 0 && HIDDEN.test(String.fromCharCode(code))) return true;
  }
  return false;
}
