const KELVIN_SIGN = '\u212a';
const LONG_S = '\u017f';
const LAST_CASED_CODE_POINT = 0x1e943;

let casedCharacters: string | undefined;
const known = new Map<string, string[]>();

function listCasedCharacters(): string {
  const stretches: string[] = [];
  for (let first = 0; first <= LAST_CASED_CODE_POINT; first += 0x100) {
    if (first >> 11 === 0x1b) continue;
    const stretch = String.fromCodePoint(...Array.from({ length: 0x100 }, (_, index) => first + index));
    if (stretch.toLowerCase() !== stretch.toUpperCase()) stretches.push(stretch);
  }
  return stretches.join('');
}

function findVariants(character: string): string[] {
  const lower = character.toLowerCase();
  if (lower === character.toUpperCase()) return [character];
  if (character < '\x80') {
    return [lower.toUpperCase(), lower, ...(lower === 'k' ? [KELVIN_SIGN] : lower === 's' ? [LONG_S] : [])];
  }
  casedCharacters ??= listCasedCharacters();
  return casedCharacters.match(new RegExp(character, 'giu')) ?? [character];
}

/**
 * Every character that is the same under simple case folding, in code point order. V8's regular
 * expressions are asked, so that literals and regexes cannot disagree about case.
 */
export function caseVariants(character: string): string[] {
  let variants = known.get(character);
  if (!variants) known.set(character, (variants = findVariants(character)));
  return variants;
}

/** Rare variants with another length in UTF-8. A survey that meets one sets `HAS_ODD_CASE`. */
export function isOddCase(character: string): boolean {
  return /[\u017f\u2126\u212a\u212b\u1e9e\u1fbe\u1c80-\u1c8f]/.test(character);
}
