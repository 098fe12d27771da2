import { firstWhere } from '../../base/search';
import type { Findings } from '../../base/snapshot';
import { withAccess, type Access } from '../block/access';
import type { Block } from '../block/block';
import { rowsOfBlock } from '../block/block-rows';
import type { BlockPlan, LineSpan } from '../block/select';
import { CELL_BLANK, CELL_UNSPLIT, KIND_UNSPLIT } from '../kernel/field-codes';
import { isContinuation } from '../output/column-writer';
import { Keys, type KeyRule } from '../sort/keys';
import { NO_KEY, ticketOf } from '../sort/run';
import { RunBuilder } from '../sort/run-builder';
import { takeCensus, type Census } from '../values/census';
import { readPlanned, type Planned } from './planned';
import { payloadsOf, type PayloadWish } from './sort-payloads';

export interface SortInput extends Planned {
  lines: LineSpan;
  keyRule: KeyRule;
  limit: number;
  /** For the tickets: the file's number, and how many of its rows come before each plan's. */
  file: number;
  firstRows: number[];
  /** With times: the blocks with the first lines of entries that run on into the plans' own. */
  leads?: BlockPlan[];
  /** Without it, rows have no payload. */
  output?: PayloadWish;
}

export interface SortedRun {
  bytes: Uint8Array;
  /** All that there were, whatever the limit. */
  rows: number;
  census: Census;
  /** Some lines may have to move with the entry that they go on from. That takes times, so there is no run. */
  needsTimes?: boolean;
  findings: Findings;
}

interface Lead {
  key: number;
  tail: Uint8Array;
}

const NO_LEAD: Lead = { key: NO_KEY, tail: new Uint8Array(0) };

class Sorting {
  readonly builder: RunBuilder;
  readonly census: Census = [];
  rows = 0;
  needsTimes = false;
  private readonly keys: Keys;
  /** Which of the lines that have no stamp take the value of their entry's first line. */
  private readonly inheritors: 'none' | 'unsplit' | 'all';
  /** By their lines. */
  private readonly leads = new Map<number, Lead>();

  constructor(
    private readonly input: SortInput,
    access: Access,
  ) {
    const { keyRule, limit, times } = input;
    this.builder = new RunBuilder({ descending: keyRule.descending, limit });
    this.keys = new Keys(input.scheme!, keyRule, access.findings);
    const { scheme, builtIn } = this.keys.columns.readers[0]!;
    const isOfEntry = builtIn === '_time' || builtIn === '_level';
    // Only a log that passes for a table has no header.
    const hasRecords = scheme.kind === 'table' && (scheme.headerLine !== undefined || times?.records);
    const splitsAnyLine = scheme.kind === 'text' || scheme.kind === 'table' || builtIn;
    this.inheritors = isOfEntry || hasRecords ? 'none' : splitsAnyLine ? 'all' : 'unsplit';
    this.needsTimes = this.inheritors === 'all' && !times;
    if (this.inheritors !== 'none') this.readLeads(access);
  }

  add(block: Block, plan: BlockPlan, firstRow: number): void {
    const { keys, builder } = this;
    const { lines, rule, file, output } = this.input;
    const skips = output?.style.kind === 'text' && output.style.columns?.skipsContinuations === true;
    const { shown, matches } = rowsOfBlock(block, plan, rule);
    const placeOf = (line: number): number =>
      firstWhere(shown.length, (at) => plan.firstLine + shown[at]! >= line);
    const from = placeOf(lines.from);
    const ordinals = shown.slice(from, placeOf(lines.to));
    const starts = rule.byEntries ? new Set(matches) : undefined;
    const sources = this.readKeys(block, ordinals);
    const lead = this.leads.get(plan.times?.from ?? -1) ?? NO_LEAD;
    this.rows += ordinals.length;
    for (let at = 0; at < ordinals.length; at++) {
      const source = sources ? sources[at]! : at;
      const key = source < 0 ? lead.key : keys.keyAt(source);
      if (key > builder.cutoff) continue;
      const follows = starts ? !starts.has(ordinals[at]!) : skips && isContinuation(block, ordinals[at]!);
      const ticket = ticketOf(file, firstRow + from + at, follows);
      const line = plan.firstLine + ordinals[at]!;
      if (source < 0) builder.add(key, ticket, line, lead.tail, 0, lead.tail.length);
      else builder.add(key, ticket, line, keys.tail, keys.tailStart, keys.tailEnd);
    }
  }

  /** Unless each row has its own key, returns the place of each one's among those that were read, or -1 for the lead's. */
  private readKeys(block: Block, ordinals: number[]): number[] | undefined {
    const { keys, inheritors } = this;
    const { entries } = block;
    let measures = keys.read(entries.list(ordinals));
    let sources: number[] | undefined;
    const isLoose = (at: number): boolean => [CELL_UNSPLIT, CELL_BLANK].includes(keys.columns.startOf(0, at));
    const mayHaveLoose = inheritors === 'unsplit' && measures.seen >= 1 << KIND_UNSPLIT;
    if (!this.input.times && mayHaveLoose && ordinals.some((_, at) => isLoose(at))) this.needsTimes = true;
    else if (inheritors !== 'none' && this.input.times) {
      const { stamps } = block;
      const keyLines: number[] = [];
      sources = ordinals.map((ordinal, at) => {
        const entry = stamps.entryOf(ordinal);
        const first = entry > 0 ? stamps.starts[entry]! : -1;
        const source = first !== ordinal && (inheritors === 'all' || isLoose(at)) ? first : ordinal;
        return source < 0 ? -1 : source === keyLines.at(-1) ? keyLines.length - 1 : keyLines.push(source) - 1;
      });
      if (keyLines.length < ordinals.length || keyLines.some((line, at) => line !== ordinals[at]))
        measures = keys.read(entries.list(keyLines));
    }
    takeCensus(this.census, keys.columns, 0, measures);
    return sources;
  }

  private readLeads(access: Access): void {
    const { keys, input } = this;
    // The lines before the first stamp are no entry, and have no value.
    const firstLines = new Set(input.plans.flatMap(({ times }) => (times?.firstEntry ? times.from : [])));
    for (const [block, plan] of readPlanned(access, input.leads ?? [])) {
      const { starts, count } = block.stamps;
      const line = plan.firstLine + starts[count]!;
      if (!firstLines.has(line)) continue;
      keys.read(block.entries.list([starts[count]!]));
      const key = keys.keyAt(0);
      this.leads.set(line, { key, tail: new Uint8Array(keys.tail.subarray(keys.tailStart, keys.tailEnd)) });
    }
  }
}

/** The rows of some blocks, in the order of a field. */
export function sortRows(input: SortInput, checkCancelled: () => void): SortedRun {
  return withAccess(input, checkCancelled, (access) => {
    const sorting = new Sorting(input, access);
    const { builder, census } = sorting;
    const { findings } = access;
    let index = 0;
    for (const [block, plan] of readPlanned(access, input.plans)) {
      if (!sorting.needsTimes) sorting.add(block, plan, input.firstRows[index++]!);
      if (sorting.needsTimes)
        return { bytes: new Uint8Array(0), rows: 0, census, findings, needsTimes: true };
    }
    const payloads = input.output && payloadsOf(input, builder.chosenLines(), input.output, access);
    return { bytes: builder.finish(payloads), rows: sorting.rows, census, findings };
  });
}

export interface RankInput extends Planned {
  /** For each plan, some of its rows in order: the place of each in the block, and its rank. */
  ranks: [place: number, rank: number][][];
  output: PayloadWish;
}

/** The same for rows whose order is known. */
export function rankRows(
  input: RankInput,
  checkCancelled: () => void,
): Pick<SortedRun, 'bytes' | 'findings'> {
  return withAccess(input, checkCancelled, (access) => {
    const builder = new RunBuilder({ limit: Infinity });
    let index = 0;
    for (const [block, plan] of readPlanned(access, input.plans)) {
      const { shown } = rowsOfBlock(block, plan, input.rule);
      for (const [place, rank] of input.ranks[index++]!)
        if (place < shown.length) builder.add(rank, 0, plan.firstLine + shown[place]!);
    }
    return {
      bytes: builder.finish(payloadsOf(input, builder.chosenLines(), input.output, access)),
      findings: access.findings,
    };
  });
}
