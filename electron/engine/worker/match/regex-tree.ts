import type * as Regexpp from '@eslint-community/regexpp';
import type { AST } from '@eslint-community/regexpp';
import { loadLater } from '../../base/load-later';

const regexpp = loadLater<typeof Regexpp>('@eslint-community/regexpp');

/** The top-level alternatives of a pattern that V8 has accepted. Syntax newer than this parser only costs speed. */
export function alternativesOf(pattern: string, unicode: boolean): AST.Alternative[] | undefined {
  try {
    return new (regexpp().RegExpParser)().parsePattern(pattern, 0, pattern.length, { unicode }).alternatives;
  } catch {
    return undefined;
  }
}
