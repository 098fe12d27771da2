import type { SummarySpec } from '../../../../shared/summary';
import type { Findings } from '../../base/snapshot';
import { withAccess } from '../block/access';
import { matchingLinesOf, rowsOfBlock } from '../block/block-rows';
import type { LineSpan } from '../block/select';
import { FieldReader, type EntryRef } from '../fields/field-reader';
import type { ByteSpan } from '../fields/locate';
import { NumberReader } from '../fields/numbers';
import { addNumber, startOf, widthFor } from '../summary/statistics';
import { Tally } from '../summary/tally';
import type { Subtotal } from '../summary/totals';
import { WordSplitter } from '../summary/words';
import { readPlanned, type Planned } from './planned';

export interface SummariseInput extends Planned {
  lines: LineSpan;
  spec: SummarySpec;
  caseSensitive: boolean;
}

const EVERYTHING: ByteSpan = { bytes: Buffer.alloc(0), start: 0, end: 0 };

/** Growing a new table for every task costs a third of the time. */
let spare: Tally | undefined;

class Grouper {
  skipped = 0;
  private readonly key?: FieldReader;
  private readonly fields: FieldReader[];
  private readonly numbers?: NumberReader;

  constructor(
    private readonly tally: Tally,
    { spec, caseSensitive, scheme }: SummariseInput,
    findings: Findings,
  ) {
    const readerOf = (name: string): FieldReader => new FieldReader(scheme!, name, caseSensitive);
    this.key = spec.groupBy === undefined ? undefined : readerOf(spec.groupBy);
    this.fields = spec.aggregates.map(readerOf);
    this.numbers = scheme && new NumberReader(scheme, findings);
  }

  add(record: EntryRef): void {
    const { tally, key, fields, numbers } = this;
    if (record.text === '' || (record.text === undefined && record.start === record.end)) return;
    if (key && !key.read(record)) return void this.skipped++;
    const at = tally.find(key?.value ?? EVERYTHING) * tally.width;
    tally.numbers[at]!++;
    for (let index = 0; index < fields.length; index++) {
      const field = fields[index]!;
      const number = field.read(record) ? numbers!.fromBytes(field.value) : NaN;
      if (!Number.isNaN(number)) addNumber(tally.numbers, at + startOf(index), number, numbers!.decimals);
    }
  }
}

/** The groups of the matching records in some blocks. */
export function summarise(input: SummariseInput, checkCancelled: () => void): Subtotal {
  const { rule, plans, lines, spec, caseSensitive } = input;
  return withAccess(input, checkCancelled, (access) => {
    const width = widthFor(spec.aggregates.length);
    const tally = (spare = spare?.width === width ? spare.clear() : new Tally(width));
    const grouper = new Grouper(tally, input, access.findings);
    const countWord = (word: ByteSpan): void => {
      const at = tally.find(word) * tally.width;
      tally.numbers[at]!++;
    };
    const words = spec.words ? new WordSplitter(caseSensitive, countWord) : undefined;
    for (const [block, plan] of readPlanned(access, plans)) {
      const rows = rowsOfBlock(block, plan, rule);
      const matches = words ? matchingLinesOf(rows) : rows.matches;
      if (access.times) void block.stamps;
      const { entries } = block;
      for (const ordinal of matches) {
        if (plan.firstLine + ordinal < lines.from || plan.firstLine + ordinal >= lines.to) continue;
        if (!words) grouper.add(entries.at(ordinal));
        else if (ordinal < entries.loadedLines || entries.joined.has(ordinal))
          words.split(entries.at(ordinal));
        else words.splitPieces(block.longLine!.pieces());
      }
    }
    return { tally: tally.pack(), skipped: grouper.skipped, findings: access.findings };
  });
}
