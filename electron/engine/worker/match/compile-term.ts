import { unicodeForms, type Term } from '../../../../shared/query/query';
import { allowsUnicodeMode, escapeRegex } from '../../../../shared/query/regex-syntax';
import { AnyTerm } from './any-term';
import { FieldTerm, literalsRequiredBy } from './field-term';
import { KeywordsTerm, LiteralTerm } from './kernel-terms';
import { toFixedNeedle } from './literal-program';
import { RegexTerm } from './regex-term';
import { requiredLiterals } from './required-literals';
import type { MatchOptions, TermMatcher } from './term-matcher';

/** Up to this many SIMD passes are quicker than one pass of the trie. */
const MAX_SEPARATE_LITERALS = 8;

/**
 * Bytes alone cannot find these: a terminator may be mistaken for them, and U+FFFD also stands for
 * bytes that do not decode.
 */
export const NOT_IN_BYTES = /[\0\n\r\ufffd\ud800-\udfff]/u;

const needsDecodedText = (literal: string): boolean => NOT_IN_BYTES.test(literal);

function compileLiteral(literal: string, options: MatchOptions): TermMatcher {
  const needle = toFixedNeedle(literal, options.caseSensitive);
  return needle ? new LiteralTerm(literal, needle, options) : new KeywordsTerm([literal], options);
}

function compileLiterals(literals: string[], options: MatchOptions): TermMatcher {
  const plain = literals.filter((literal) => !needsDecodedText(literal));
  const awkward = literals.filter(needsDecodedText).sort((a, b) => b.length - a.length);
  const terms: TermMatcher[] =
    plain.length > MAX_SEPARATE_LITERALS
      ? [new KeywordsTerm(plain, options)]
      : plain.map((literal) => compileLiteral(literal, options));
  if (awkward[0])
    terms.push(new RegexTerm(awkward.map(escapeRegex).join('|'), options, undefined, awkward[0].length));
  return terms.length === 1 ? terms[0]! : new AnyTerm(terms);
}

function compilePrefilter(required: string[] | undefined, options: MatchOptions): TermMatcher | undefined {
  return required && !required.some(needsDecodedText)
    ? compileLiterals(required, { ...options, wholeWord: false })
    : undefined;
}

function compileRegex(pattern: string, options: MatchOptions): TermMatcher {
  const required = requiredLiterals(pattern, allowsUnicodeMode(pattern));
  return new RegexTerm(pattern, options, compilePrefilter(required, options));
}

export function compileTerm(term: Term, options: MatchOptions): TermMatcher {
  switch (term.kind) {
    case 'literal':
      return compileLiterals(unicodeForms(term.text), options);
    case 'list':
      return compileLiterals([...new Set(term.keywords.flatMap(unicodeForms))], options);
    case 'regex':
      return compileRegex(term.pattern, term.ignoresCase ? { ...options, caseSensitive: false } : options);
    case 'field':
      return new FieldTerm(
        term,
        options,
        compilePrefilter(literalsRequiredBy(term, options.scheme!), options),
      );
  }
}
