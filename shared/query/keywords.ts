import type { Span } from '../rows';
import { TEMPLATE_FIELD } from '../templates';
import type { Clause, Operator, Term } from './query';

interface Value {
  text: string;
  /** Where the rest of the query starts. */
  end: number;
}

const REGEX_PREFIX = 're:';
const FIELD_START = /^@("(?:\\"|[^"])+"|[^\s"=!<>~]+)(!=|<=|>=|[=<>~])/;

function isBoundary(query: string, at: number): boolean {
  return at >= query.length || /\s/.test(query.charAt(at));
}

function readWord(query: string, start: number): Value {
  let end = start;
  while (!isBoundary(query, end)) end++;
  return { text: query.slice(start, end), end };
}

/**
 * A word, or a phrase in quotes. Text glued to the closing quote, as in `"status":500`, shows that the
 * quotes were pasted rather than meant, so they stay. In a regex, a backslash also protects a backslash.
 */
function readValue(query: string, start: number, isRegex = false): Value {
  if (query[start] !== '"') return readWord(query, start);
  let text = '';
  for (let at = start + 1; at < query.length; at++) {
    if (query.startsWith('\\"', at)) {
      text += query.charAt(++at);
    } else if (isRegex && query.startsWith('\\\\', at)) {
      text += query.slice(at, ++at + 1);
    } else if (query[at] !== '"') {
      text += query.charAt(at);
    } else if (isBoundary(query, at + 1)) {
      return { text, end: at + 1 };
    } else {
      const { end } = readWord(query, at);
      return { text: query.slice(start, end), end };
    }
  }
  return { text, end: query.length };
}

/** Terms in which each quote opens or closes a phrase. */
const PLAIN_TERMS = /^(?:\s+(?:[^\s"]+|-?(?:re:)?"(?!\s)(?:\\.|[^"\\])*"|-?@[^\s"]+"(?:\\.|[^"\\])*"))*\s*$/;
/** With room for each masked word's sign. */
const LONGEST_TEMPLATE = 2000;

/** A template is pasted as it was printed, with no backslash before its quotes. It ends where the rest makes sense. */
function readTemplate(query: string, start: number): Value {
  const last = query[start] === '"' ? Math.min(query.length, start + LONGEST_TEMPLATE) : 0;
  let value: Value | undefined;
  for (let at = start + 1, quotes = 0; at < last && query[at] !== '\\'; at++) {
    if (query[at] !== '"') continue;
    const isPaired = quotes++ % 2 === 0;
    if (!isBoundary(query, at + 1) || !PLAIN_TERMS.test(query.slice(at + 1))) continue;
    value = { text: query.slice(start + 1, at), end: at + 1 };
    // A quote that may close one of the template's own does so, unless a whole term follows it.
    if (isPaired || /^\s+(OR\s+)?-?["@]/.test(query.slice(at + 1))) break;
  }
  return value ?? readValue(query, start);
}

/** A half-typed term, such as a lone quote, gives no term. */
function readTerm(query: string, tokenStart: number): { term?: Term; end: number } {
  const negated = query[tokenStart] === '-' && !isBoundary(query, tokenStart + 1);
  const start = negated ? tokenStart + 1 : tokenStart;
  if (query.startsWith(REGEX_PREFIX, start)) {
    const { text, end } = readValue(query, start + REGEX_PREFIX.length, true);
    return { term: text ? { kind: 'regex', pattern: text, negated } : undefined, end };
  }
  const field = FIELD_START.exec(query.slice(start));
  if (field) {
    const [whole, name, operator] = field as string[] as [string, string, Operator];
    const { text: value, end } = (name === TEMPLATE_FIELD ? readTemplate : readValue)(
      query,
      start + whole.length,
    );
    const isQuoted = query[start + whole.length] === '"';
    const isWhole = value !== '' || query.startsWith('""', start + whole.length);
    return {
      term: isWhole
        ? { kind: 'field', name: readValue(name, 0).text, operator, value, isQuoted, negated }
        : undefined,
      end,
    };
  }
  const { text, end } = readValue(query, start);
  return { term: text ? { kind: 'literal', text, negated } : undefined, end };
}

/** A term, or without one, an `OR`. */
export interface Token extends Span {
  term?: Term;
}

export function* tokensOf(query: string): Generator<Token> {
  for (let start = 0; start < query.length;) {
    if (isBoundary(query, start)) {
      start++;
    } else if (query.startsWith('OR', start) && isBoundary(query, start + 2)) {
      yield { start, end: (start += 2) };
    } else {
      const { term, end } = readTerm(query, start);
      if (term) yield { start, end, term };
      start = end;
    }
  }
}

export function parseKeywords(query: string): Clause[] {
  const clauses: Clause[] = [];
  let joinsLast = false;
  for (const { term } of tokensOf(query)) {
    const last = clauses.at(-1);
    if (term && joinsLast && last) last.push(term);
    else if (term) clauses.push([term]);
    joinsLast = !term;
  }
  return clauses;
}
