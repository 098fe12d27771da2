import { shareOf } from './sample';

// Whether a row names the columns of the rows below it.

export interface Weighed {
  isHeader: boolean;
  /** The other answer is quite possible. */
  isWeak: boolean;
  /** How many of its cells are words that often name a column. */
  familiar: number;
  /** How many are words above numbers, dates or the like. */
  contrasts: number;
}

const FAMILIAR = new Set(
  `account action address age amount area author balance brand category city class code color colour comment company
  cost count country county currency customer date day department dept description duration email entity event field
  file firstname gender group host id index indicator ip item job key kind label language lastname lat latitude level
  location lon longitude message method metric month msg name note notes number order owner path phone price product
  qty quantity rank rating region role salary score series service sex size sku source state status subject surname
  tag tags team text time timestamp title total type unit url user username value version weight word year zip`.split(
    /\s+/,
  ),
);
const VALUE = /^[-+$€£]?\d[^a-z]*$|^\d{4}-\d\d|@[^@]+\.|:\/\//i;
const TYPED = /\d|@|:\/\/|^(?:true|false|yes|no)$/i;
const COLOUR = /^#(?:[\da-f]{3}){1,2}$/i;
const MISSING = /^(?:|-+|\?|#?n\/?a|nan|nil|null|none|unknown|missing|tbd|\\N)$/i;
const YEAR = /^(?:1[89]|2[01])\d\d$/;
const LONGEST_NAME = 120;

const shapeOf = (cell = ''): string => cell.replace(/\d+/g, '9');
const isValue = (cell: string): boolean => cell.length > LONGEST_NAME || VALUE.test(cell);
const othersThan = (cells: string[], rows: string[][]): string[][] =>
  rows.filter((row) => row[0] !== cells[0] || row.join() !== cells.join());

function likenessTo(cell: string): (other: string | undefined) => boolean {
  const shape = /\d/.test(cell) && shapeOf(cell);
  return (other) => other === cell || (shape !== false && shapeOf(other) === shape);
}

/** As `id`, `First name`, `userId` or `Price (EUR)` are. */
function isFamiliar(cell = ''): boolean {
  const name = cell.length > 40 ? undefined : /^(?:# ?)?([a-z][\w .-]*)(?:[([].*)?$/i.exec(cell)?.[1];
  const words = name?.match(/[A-Z]?[a-z]+|[A-Z]+/g) ?? [];
  return words.length > 0 && words.length <= 3 && FAMILIAR.has(words.at(-1)!.toLowerCase());
}

/** No cell of the row looks like any below it, but for years that follow each other. */
export function standsApart(cells: string[], rows: string[][]): boolean {
  const below = othersThan(cells, rows);
  const isYear = (index: number): boolean =>
    /^(19|20)\d\d$/.test(cells[index]!) &&
    [-1, 1].some((step) => Number(cells[index + step]) === Number(cells[index]) + step);
  // With nothing to compare it with, a time of day shows a line of a log.
  if (below.length === 0 && cells.some((cell) => /\d:\d\d:\d\d/.test(cell))) return false;
  return cells.every((cell, index) => {
    const isAlike = likenessTo(cell);
    return cell === '' || isYear(index) || (!isValue(cell) && !below.some((row) => isAlike(row[index])));
  });
}

/**
 * What one cell shows. A `contrast` speaks for a header and a `value` against one. An `oddity` could be either: a word
 * that recurs once, or a date above numbers. A year is `near` if those below it are of its size.
 */
type Sign = 'word' | 'contrast' | 'oddity' | 'value' | 'year' | 'near year';

function signOf(cell: string, column: string[]): Sign {
  const values = column.filter((value) => !MISSING.test(value));
  if (MISSING.test(cell)) return cell !== '' && column.includes(cell) ? 'value' : 'word';
  if (YEAR.test(cell)) {
    if (shareOf(values, (value) => YEAR.test(value)) > 0.6) return 'value';
    return shareOf(values, (value) => /^[12]\d{3}$/.test(value)) >= 0.5 ? 'near year' : 'year';
  }
  if (COLOUR.test(cell) && values.some((value) => COLOUR.test(value))) return 'value';
  const alike = values.filter(likenessTo(cell)).length;
  if (isValue(cell)) return alike > 0 || /^[^a-z]?[\d.,]+$/i.test(cell) ? 'value' : 'oddity';
  if (alike > 0)
    return alike <= Math.max(1, 0.05 * values.length) && alike < values.length ? 'oddity' : 'value';
  const isTyped = TYPED.test(cell) ? isValue : (value: string): boolean => TYPED.test(value);
  return shareOf(values, isTyped) > 0.6 ? 'contrast' : 'word';
}

export function weighHeader(cells: string[], rows: string[][]): Weighed {
  const below = othersThan(cells, rows);
  // The first columns tell enough, however many there are.
  const signs = cells.slice(0, 40).map((cell, index) =>
    signOf(
      cell,
      below.map((row) => row[index] ?? ''),
    ),
  );
  const count = (...kinds: Sign[]): number => signs.filter((sign) => kinds.includes(sign)).length;
  const peers = below.filter((row) => row.length === cells.length).slice(0, 20);
  // Among other such words, as in a column of roles, one says nothing.
  const known = signs.map(
    (sign, at) =>
      sign !== 'value' && isFamiliar(cells[at]) && shareOf(peers, (row) => isFamiliar(row[at])) < 0.2,
  );
  const familiar = known.filter(Boolean).length;
  const contrasts = count('contrast');
  const support = signs.filter((sign, at) => known[at] || sign === 'contrast').length;
  const years = cells.filter((cell) => YEAR.test(cell));
  const values = count('value');
  const verdict = (isHeader: boolean, isWeak: boolean): Weighed => ({
    isHeader,
    isWeak,
    familiar,
    contrasts,
  });

  if (standsApart(cells, rows)) {
    if (values > 0 && support === 0) return verdict(false, years.length > 0);
    return verdict(true, contrasts === 0 && years.length < 2 && familiar <= signs.length / 2);
  }
  if (values > 0) {
    const areYears = values <= years.length && years.length > 1 && new Set(years).size === years.length;
    const isNamed = familiar > signs.length / 2 && contrasts > 0;
    const isHeader = isNamed || (areYears && familiar > 0 && familiar === signs.length - years.length);
    return verdict(isHeader, isHeader || support > values || known[0]!);
  }
  if (years.length > 0 && count('oddity') === 0) {
    const isSeries = years.length > 1 && new Set(years).size === years.length;
    const steps = new Set(years.slice(1).map((year, at) => Number(year) - Number(years[at])));
    const isRegular = years.length > 2 && steps.size === 1;
    const isUnlike = below.length > 0 && count('near year') === 0;
    const isHeader = isSeries
      ? support > 0 || isUnlike || (isRegular && below.length > 0)
      : isUnlike && support > 0 && support >= signs.length / 2;
    return verdict(isHeader, !isHeader || !isSeries || below.length === 0 || (support === 0 && !isRegular));
  }
  const odd = cells.filter((_, at) => signs[at] === 'oddity');
  const isBorneOut =
    contrasts > 0 ? support > odd.length || odd.every(isFamiliar) : familiar > signs.length / 2;
  // Dates may name the columns of a series.
  const isSeries = odd.length > 1 && odd.every(isValue) && support === signs.length - odd.length;
  const isHeader =
    below.length > 0 &&
    ((isBorneOut && (familiar > 0 || odd.every(isFamiliar))) || (isSeries && familiar > 0));
  return verdict(isHeader, isHeader ? contrasts === 0 || support <= signs.length / 2 : support > 0);
}
