/** Letters, digits and `_`. Combining marks count too, so that a decomposed letter does not end a word. */
export const WORD_CHARACTER = '[\\p{L}\\p{N}\\p{M}_]';

// Built on first use: Unicode classes take a millisecond to parse.
let atStart: RegExp | undefined;
let atEnd: RegExp | undefined;

export function startsWithWordCharacter(text: string): boolean {
  return (atStart ??= new RegExp(`^${WORD_CHARACTER}`, 'u')).test(text);
}

export function endsWithWordCharacter(text: string): boolean {
  return (atEnd ??= new RegExp(`${WORD_CHARACTER}$`, 'u')).test(text);
}

let plainClass: string | undefined;

/** The same class spelled out, for patterns that cannot run in Unicode mode. */
export function plainWordCharacter(): string {
  if (plainClass === undefined) {
    let all = '';
    for (let code = 0; code <= 0xffff; code++) all += code >> 11 === 0x1b ? ' ' : String.fromCharCode(code);
    const runs = all.match(new RegExp(`${WORD_CHARACTER}+`, 'gu')) ?? [];
    plainClass = `[${runs.map((run) => `${run.at(0)}-${run.at(-1)}`).join('')}]`;
  }
  return plainClass;
}
