import type { FilterSpec } from '../view-spec';
import { spellBoolean } from './boolean';
import { tokensOf } from './keywords';
import { parseQuery } from './parse';
import { escapeRegex } from './regex-syntax';
import { spellLiteral, spellRegex } from './spell';

// What someone who is used to other tools may have meant by a query.

export interface Meant {
  /** In keywords. */
  query: string;
  /** What was taken literally. */
  cause: string;
  /** Worth offering even if it cannot be tried. */
  isPlain: boolean;
}

const LONGEST_QUERY = 500;
const SPELLINGS: Record<string, string> = { '&&': 'AND', '&': 'AND', '||': 'OR', '|': 'OR', '!': 'NOT' };
const LOOKS_LIKE_REGEX = /\\[dwsbDWS.]|\.[*+?]|\[[^\]]+-[^\]]+\]|^\^|\$$|\{\d+(?:,\d*)?\}/;
const FIELD = /^(-?)([A-Za-z_][\w.-]*)(?::?(>=|<=|!=|>|<)|==?|:)(?!\/\/)([^=:].*)$/;

/** A word with the operators and brackets that are glued to it taken apart. */
function piecesOf(word: string): string[] {
  if (Object.hasOwn(SPELLINGS, word)) return [SPELLINGS[word]!];
  const excess = word.split('(').length - word.split(')').length;
  if (/^(?:!(?!=)|-\()/.test(word)) return ['NOT', ...piecesOf(word.slice(1))];
  if (word.startsWith('(') && word !== '(' && (excess > 0 || word.endsWith(')')))
    return ['(', ...piecesOf(word.slice(1))];
  if (word.endsWith(')') && word !== ')' && excess < 0) return [...piecesOf(word.slice(0, -1)), ')'];
  const parts = /^-?(?:re:|@)|"/.test(word) ? [] : word.split(/\|\|?/).filter(Boolean);
  if (parts.length < 2) return [word];
  if (word.startsWith('-')) return piecesOf(`!${word.slice(1)}`);
  return ['(', ...parts.flatMap((part) => ['OR', part]).slice(1), ')'];
}

function withoutWildcards(word: string): string {
  const [, sign, body] = /^(-?)(?!re:|@)([^"]*\*[^"]*)$/.exec(word) ?? [];
  const parts = body?.split('*').filter(Boolean) ?? [];
  if (parts.length === 0) return word;
  return sign + (parts.length > 1 ? spellRegex(parts.map(escapeRegex).join('.*')) : spellLiteral(parts[0]!));
}

function asField(word: string, levelName: string): string {
  const [, sign, name, operator = '=', value] = (!/^-?re:/.test(word) && FIELD.exec(word)) || [];
  if (!name) return word;
  const isPart = operator === '=' && /^[^"]+\*$/.test(value!);
  return `${sign}@${name === 'level' ? levelName : name}${isPart ? `~${value!.replaceAll('*', '')}` : operator + value}`;
}

function inKeywords(typed: string): Meant[] {
  const query = typed.replace(/(?<=^|[\s(:=-])(?:'([^'"]+)'|“([^”"]+)”)(?=[\s)]|$)/g, '"$1$2"');
  // Brackets would otherwise keep a phrase from being one.
  const spaced = query.replace(/(?<=^|\s)(-?\(+)"/g, '$1 "').replace(/"(\)+)(?=\s|$)/g, '" $1');
  const words = [...tokensOf(spaced)].map(({ start, end }) => spaced.slice(start, end));
  const pieces = words.flatMap(piecesOf);
  const operators = new Set(
    [...words, ...pieces].filter((word) => /^(?:AND|NOT)$/.test(word) && words.includes(word)),
  );
  const literal = [
    ...operators,
    ...[...'|(!&*']
      .filter((sign) =>
        words.some(
          (word) =>
            word.includes(sign) &&
            (piecesOf(word)[0] !== word || withoutWildcards(word) !== word || word === sign),
        ),
      )
      .map((sign) => (sign === '(' ? 'a bracket' : sign)),
    ...(query === typed ? [] : ['a quote other than "']),
  ];
  const meant = (some: string[], cause: string, isPlain: boolean): Meant[] => {
    const spelled = spellBoolean(some.map(withoutWildcards));
    return spelled ? [{ query: spelled, cause, isPlain }] : [];
  };
  const isLevel = pieces.some((word) => /^-?level:/.test(word));
  const fields = pieces.some((word) => asField(word, 'level') !== word) ? ['level', '_level'] : [];
  // "not" is far more often a word of the message.
  const raised = pieces.map((word) => (/^(?:and|or)$/i.test(word) ? word.toUpperCase() : word));
  const asText = `${literal.join(' and ')} ${literal.length > 1 ? 'are' : 'is'} looked for as text`;
  return [
    ...(literal.length > 0 ? meant(pieces, asText, !isLevel) : []),
    ...fields.flatMap((name) =>
      meant(
        pieces.map((word) => asField(word, name)),
        'a field is named with @, as in @name=value',
        isLevel,
      ),
    ),
    ...(raised.join() === pieces.join()
      ? []
      : meant(raised, 'the word that joins the terms is looked for as text', false)),
  ];
}

/** The likeliest first. Each is a query that can be run, and none is the one that was typed. */
export function meantBy(filter: FilterSpec): Meant[] {
  const { mode } = filter;
  const query = filter.query.trim();
  if (query === '' || query.length > LONGEST_QUERY) return [];
  const pattern = /^\/(.+)\/i?$/.exec(query)?.[1];
  // A repeated group may take for ever.
  const isRegex =
    mode !== 'regex' && !query.includes('re:') && !/\)[*+{]/.test(query) && LOOKS_LIKE_REGEX.test(query);
  const asRegex = (text: string): Meant => ({
    query: spellRegex(text),
    cause: 'the signs of a regular expression are looked for as text',
    isPlain: false,
  });
  const found: Meant[] = [
    ...(pattern ? [asRegex(pattern)] : []),
    ...(isRegex ? [asRegex(query)] : mode === 'regex' ? [] : inKeywords(query)),
    ...(mode === 'regex' && escapeRegex(query) !== query
      ? [{ query: spellLiteral(query), cause: 'its signs are read as a regular expression', isPlain: false }]
      : []),
    ...(mode !== 'keywords' && /\s/.test(query)
      ? [{ query, cause: 'the words are looked for together and in this order', isPlain: false }]
      : []),
  ];
  return found.filter((meant, at) => {
    if (
      (mode === 'keywords' && meant.query === query) ||
      found.findIndex((each) => each.query === meant.query) < at
    )
      return false;
    try {
      return parseQuery({ ...filter, mode: 'keywords', query: meant.query }).clauses.length > 0;
    } catch {
      return false;
    }
  });
}
