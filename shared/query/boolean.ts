// Reads AND, OR, NOT and brackets as other tools do, and spells the same condition in keywords.

/** Every clause must hold, and one term of each. Terms are keywords as typed. */
type Clauses = string[][];

/** Multiplying out grows exponentially, and nobody would know a longer query for their own. */
const MOST_CLAUSES = 12;
const OPERATORS = new Set(['AND', 'OR', 'NOT', '(', ')']);

const opposite = (term: string): string => (/^-./.test(term) ? term.slice(1) : `-${term}`);

function either(a: Clauses, b: Clauses): Clauses {
  if (a.length * b.length > MOST_CLAUSES) throw new RangeError();
  return a.flatMap((left) => b.map((right) => [...new Set([...left, ...right])]));
}

const negate = (clauses: Clauses): Clauses =>
  clauses.map((clause) => clause.map((term) => [opposite(term)])).reduce(either);

/** NOT binds tightest, then AND, then OR. A space binds least, as it does in keywords. Nothing if it makes no sense. */
export function spellBoolean(words: string[]): string | undefined {
  let at = 0;
  const takes = (word: string): boolean => words[at] === word && ++at > 0;
  const one = (): Clauses => {
    if (takes('NOT')) return negate(one());
    if (takes('(')) {
      const inner = sequence();
      takes(')');
      return inner;
    }
    if (at >= words.length || OPERATORS.has(words[at]!)) throw new RangeError();
    return [[words[at++]!]];
  };
  const all = (): Clauses => {
    const first = one();
    return takes('AND') ? [...first, ...all()] : first;
  };
  const any = (): Clauses => {
    const first = all();
    return takes('OR') ? either(first, any()) : first;
  };
  const sequence = (): Clauses => {
    const first = any();
    return at < words.length && words[at] !== ')' ? [...first, ...sequence()] : first;
  };
  try {
    const clauses = sequence();
    return at < words.length ? undefined : clauses.map((clause) => clause.join(' OR ')).join(' ');
  } catch {
    return undefined;
  }
}
