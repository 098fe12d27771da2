import { parseQuery } from '../../../shared/query/parse';
import { unicodeForms, type Query, type Term } from '../../../shared/query/query';
import { escapeRegex } from '../../../shared/query/regex-syntax';
import type { FilterSpec } from '../../../shared/view-spec';

// The slow and obvious way to do what the engine does. It shares only the query parser with it.

export interface NaiveLine {
  /** As the reader sees it. */
  text: string;
  /** With its escapes and its terminator. */
  original: string;
}

export interface NaiveRow extends NaiveLine {
  line: number;
  isMatch: boolean;
}

const ESCAPES =
  // eslint-disable-next-line no-control-regex
  /\x1b\[[0-?]*[ -/]*[@-~]|\x1b\][^\0-\x1f]*(\x07|\x1b\\)|\x1b[PX^_][^\0-\x06\n-\x1f]*\x1b\\|\x1b(?![[\]])[ -/]*[0-~]/g;

export function naiveLines(content: string, separator?: string, rawEscapes = false): NaiveLine[] {
  const terminator = separator ?? (content.includes('\r') && !content.includes('\n') ? '\r' : '\n');
  const pieces = content.split(terminator);
  const lines = pieces.map((piece, index) => {
    const isEnded = index < pieces.length - 1;
    const text = isEnded && separator === undefined ? piece.replace(/\r$/, '') : piece;
    return {
      text: rawEscapes ? text : text.replace(ESCAPES, ''),
      original: piece + (isEnded ? terminator : ''),
    };
  });
  return pieces.at(-1) === '' ? lines.slice(0, -1) : lines;
}

function regexFor(term: Term, { caseSensitive, wholeWord }: Query): RegExp {
  const literals = term.kind === 'literal' ? [term.text] : term.kind === 'list' ? term.keywords : [];
  const longestFirst = literals.flatMap(unicodeForms).sort((a, b) => b.length - a.length);
  const pattern = term.kind === 'regex' ? term.pattern : longestFirst.map(escapeRegex).join('|');
  const word = '[\\p{L}\\p{N}\\p{M}_]';
  return new RegExp(
    wholeWord ? `(?<!${word})(?:${pattern})(?!${word})` : pattern,
    caseSensitive && !(term.kind === 'regex' && term.ignoresCase) ? 'gsu' : 'gsiu',
  );
}

function testFor(filter: FilterSpec): (text: string) => boolean {
  const query = parseQuery(filter);
  const clauses = query.clauses.map((clause) =>
    clause.map((term) => ({ ...term, regex: regexFor(term, query) })),
  );
  return (text) =>
    clauses.every((clause) => clause.some(({ regex, negated }) => text.search(regex) >= 0 !== negated));
}

/** Each alternative is tried as a query of its own. */
function matcherFor(filter: FilterSpec): (text: string) => boolean {
  const { invert } = parseQuery(filter);
  const passes = testFor({ ...filter, alternatives: undefined });
  const others = (filter.alternatives ?? []).map((query) =>
    testFor({ ...filter, query, alternatives: undefined, anyOf: [], noneOf: [] }),
  );
  return (text) => (passes(text) && (others.length === 0 || others.some((test) => test(text)))) !== invert;
}

/** For unique lines, `seen` has the texts of earlier files, and gains this one's. */
export function naiveRows(lines: NaiveLine[], filter: FilterSpec, seen = new Set<string>()): NaiveRow[] {
  const matches = matcherFor(filter);
  const isKept = (text: string): boolean =>
    matches(text) && (!filter.unique || seen.size < seen.add(text).size);
  const { from = 1, to = -1 } = filter.range ?? {};
  const numberOf = (end: number): number => (end < 0 ? lines.length + end + 1 : end);
  const inRange = lines
    .map((line, index) => ({ ...line, line: index + 1 }))
    .filter(({ line }) => line >= numberOf(from) && line <= numberOf(to))
    .map((line) => ({ ...line, isMatch: isKept(line.text) }));
  return inRange.filter((_, at) =>
    inRange.slice(Math.max(0, at - filter.after), at + filter.before + 1).some((row) => row.isMatch),
  );
}

/** The rows of several files' contents, each with the place of its file. */
export function naiveDocument(contents: string[], filter: FilterSpec): (NaiveRow & { file: number })[] {
  const seen = new Set<string>();
  return contents.flatMap((content, file) =>
    naiveRows(naiveLines(content), filter, seen).map((row) => ({ ...row, file })),
  );
}

/** Each word of the matching lines with its count, as a summary ranks them. */
export function naiveWords(rows: NaiveRow[], { caseSensitive }: FilterSpec): [string, number][] {
  const counts = new Map<string, number>();
  for (const { text } of rows.filter(({ isMatch }) => isMatch))
    for (const word of (caseSensitive ? text : text.toLowerCase()).match(/[\p{L}\p{N}_]+/gu) ?? [])
      counts.set(word, (counts.get(word) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || Buffer.compare(Buffer.from(a[0]), Buffer.from(b[0])));
}

/** The occurrences of the positive terms, as pairs of start and end. */
export function naiveMarks(text: string, filter: FilterSpec): [number, number][] {
  const query = parseQuery(filter);
  const regexes = query.invert
    ? []
    : query.clauses.flat().flatMap((term) => (term.negated ? [] : [regexFor(term, query)]));
  const marks: [number, number][] = [];
  for (let at = 0; at < text.length;) {
    const ends = regexes.map((regex) => {
      regex.lastIndex = at;
      const match = regex.exec(text);
      return match?.index === at ? at + match[0].length : at;
    });
    const end = Math.max(at, ...ends);
    if (end > at) marks.push([at, end]);
    at = end > at ? end : at + String.fromCodePoint(text.codePointAt(at)!).length;
  }
  return marks;
}
