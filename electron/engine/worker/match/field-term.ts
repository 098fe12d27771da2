import { BLANK_SIGNS, unicodeForms, type FieldTest } from '../../../../shared/query/query';
import type { Span } from '../../../../shared/rows';
import type { MisfitCause } from '../../base/misfit';
import { builtInOf } from '../fields/built-in';
import { Columns } from '../fields/columns';
import type { Scheme } from '../fields/scheme';
import { CELL_BUILT_IN, CELL_UNSPLIT, FAILS, PASSES } from '../kernel/field-codes';
import { heap, Scratch } from '../kernel/kernel';
import type { PlainText } from '../text/plain-text';
import { NO_CONTEXT } from '../time/typed-time';
import { factTestFor, type FactTest } from './built-in-test';
import type { ColumnTest, Trial } from './column-test';
import { LineSet } from './line-set';
import type { LineText } from './line-text';
import { measureTest, numberIn } from './measure-test';
import type { MatchOptions, TermMatcher } from './term-matcher';
import { textTest } from './text-test';

const UNSPLIT: MisfitCause = {};
/** A word, a path or an id, and nothing that could be a number's other spelling. */
const WRITTEN_AS_IT_IS_IN_JSON = /^(?:[\p{L}/]|\d(?=.*[a-dfA-DF]))[\p{L}\d _/-]{2,}$/u;
const scratch = new Scratch();

/** Literals of which every line that passes the test contains one. Escapes could spell the value otherwise. */
export function literalsRequiredBy(test: FieldTest, scheme: Scheme): string[] | undefined {
  const { operator, value, name } = test;
  if (builtInOf(scheme, name, true)) return undefined;
  const isPlain = (operator === '=' || operator === '~') && numberIn(test, scheme) === undefined;
  const mayBeJson = scheme.kind === 'jsonl' || name.includes('.');
  if (!isPlain || !(mayBeJson ? WRITTEN_AS_IT_IS_IN_JSON : /^[^"\\]+$/).test(value)) return undefined;
  if (Object.values(BLANK_SIGNS).some((sign) => value.includes(sign))) return undefined;
  // A bare key is true.
  if (scheme.kind === 'logfmt' && 'true'.includes(value.toLowerCase())) return undefined;
  const hasEscapes = mayBeJson || scheme.kind === 'logfmt';
  return [...unicodeForms(value), ...(hasEscapes ? ['\\'] : [])];
}

/** A test of one field, on the lines that its prefilter lets through. */
export class FieldTerm implements TermMatcher {
  readonly reach = Infinity;
  private readonly columns: Columns;
  private readonly test: ColumnTest;
  private readonly factTest?: FactTest;
  private readonly all = new LineSet();
  private readonly found = new LineSet();

  constructor(
    test: FieldTest,
    private readonly options: MatchOptions,
    private readonly prefilter?: TermMatcher,
  ) {
    const { scheme, caseSensitive, timeContext } = options;
    const builtIn = builtInOf(scheme!, test.name, caseSensitive);
    const byMeasure = measureTest(test, scheme!, timeContext ?? NO_CONTEXT);
    this.test = byMeasure ?? textTest(test, caseSensitive);
    this.factTest = builtIn && factTestFor(builtIn, test, timeContext);
    const keepsFacts = builtIn === '_line' && byMeasure !== undefined;
    this.columns = new Columns(
      scheme!,
      [{ name: test.name, keepsFacts, isTested: this.factTest !== undefined }],
      caseSensitive,
    );
  }

  get isBuiltIn(): boolean {
    return this.columns.readers[0]!.builtIn !== undefined;
  }

  select(text: PlainText, within?: LineSet): LineSet {
    const { line, misfits } = this.options;
    const prefilter = misfits?.areAllWanted ? undefined : this.prefilter;
    if (prefilter && misfits) misfits.mayBeMore = true;
    // A built-in field goes by a line's place among all of them.
    const narrowed = this.isBuiltIn ? undefined : (prefilter?.select(text, within) ?? within);
    const { ends, size: count } = narrowed ?? this.all.fillWithAll(text);
    const found = this.found.reset(count);
    if (count === 0) return found;
    if (this.factTest && line && this.columns.readers[0]!.isOnlyBuiltIn) {
      for (let ordinal = 0; ordinal < count; ordinal++)
        if (this.factTest(line.facts, ordinal)) found.add(ends[ordinal]!);
      return within ? found.keep(within, true) : found;
    }
    this.columns.read({ text, ends, count, areAll: !narrowed, facts: line?.facts });
    const verdicts = this.judge(misfits && ((cause, index) => misfits.addLine(cause, ends[index]!)));
    const { bytes } = heap;
    let size = 0;
    // Each is written either way, since which pass cannot be predicted.
    for (let index = 0; index < count; index++) {
      found.ends[size] = ends[index]!;
      size += bytes[verdicts + index]!;
    }
    found.size = size;
    return within && !narrowed ? found.keep(within, true) : found;
  }

  /** The field's value is the match. */
  find({ text }: LineText, from: number): Span | undefined {
    const { line, misfits } = this.options;
    this.columns.readOne(text, line);
    const verdicts = this.judge(misfits && ((cause) => misfits.addEntry(cause)));
    if (heap.bytes[verdicts] !== PASSES) return undefined;
    const field = this.columns.readers[0]!.fieldIn(text);
    const span = typeof field === 'object' ? field : { start: 0, end: 0 };
    return span.start >= from ? span : undefined;
  }

  dispose(): void {
    this.prefilter?.dispose();
  }

  /** Returns the address of the verdicts on the column that has been read. */
  private judge(onMisfit: Trial['onMisfit']): number {
    const { columns, factTest, isBuiltIn } = this;
    const { count, records } = columns;
    const verdicts = scratch.reserve(count);
    heap.bytes.fill(FAILS, verdicts, verdicts + count);
    this.test({
      columns,
      verdicts,
      findings: this.options.findings,
      onMisfit: isBuiltIn ? undefined : onMisfit,
    });
    const { words, bytes } = heap;
    const firstWord = columns.cellsOf(0) / 4;
    for (let index = 0; (factTest ?? onMisfit) && index < count; index++) {
      const start = words[firstWord + 2 * index];
      if (start === CELL_UNSPLIT) onMisfit?.(UNSPLIT, index);
      else if (start === CELL_BUILT_IN && factTest)
        bytes[verdicts + index] = Number(factTest(records.facts!, columns.ordinalOf(index)));
    }
    return verdicts;
  }
}
