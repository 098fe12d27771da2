import type { Findings } from '../../base/snapshot';
import { withAccess } from '../block/access';
import type { Block } from '../block/block';
import { BlockReader } from '../block/block-reader';
import { rowsOfBlock } from '../block/block-rows';
import { within, type BlockPlan, type LineSpan, type RowRule } from '../block/select';
import { layoutOf } from '../block/sources';
import type { TimeHint } from '../block/stamps';
import { TemplateTally, type TallySpec } from '../summary/template-tally';
import type { TemplateSubtotal } from '../templates/template-totals';
import { readPlanned, type Planned } from './planned';

export interface CountTemplatesInput extends Planned {
  lines: LineSpan;
  spec: TallySpec;
  /** Whole entries match, so each is counted in the block where it starts. */
  byStarts: boolean;
}

export interface TemplateCounts {
  own: TemplateSubtotal;
  /** The first entry, if it began in an earlier block, where another task may have counted it too. */
  first?: { entry: number; subtotal: TemplateSubtotal };
  lastEntry?: number;
  findings: Findings;
}

/** A block's entries that have a match, numbered as in `Stamps`. Nothing if all its lines match. */
function matchingEntries(
  block: Block,
  plan: BlockPlan,
  rule: RowRule,
  lines: LineSpan,
): number[] | undefined {
  const isWithin = lines.from <= plan.firstLine && plan.firstLine + plan.lines <= lines.to;
  if (isWithin && plan.matches === plan.lines && block.stamps.lines === plan.lines) return undefined;
  const entries: number[] = [];
  for (const ordinal of within(lines, plan, rowsOfBlock(block, plan, rule).matches))
    if (entries.at(-1) !== block.stamps.entryOf(ordinal)) entries.push(block.stamps.entryOf(ordinal));
  return entries;
}

/** Counts the entries that have a match in some blocks, by their templates or their skeletons. */
export function countTemplates(
  { rule, plans, lines, spec, byStarts, ...subject }: CountTemplatesInput,
  checkCancelled: () => void,
): TemplateCounts {
  return withAccess(subject, checkCancelled, (access) => {
    const [own, first] = [
      new TemplateTally(spec, layoutOf(access)),
      new TemplateTally(spec, layoutOf(access)),
    ];
    const carried: [TimeHint, TemplateTally][] = [];
    let lastEntry: number | undefined;
    try {
      for (const [block, plan] of readPlanned(access, plans)) {
        const entries = matchingEntries(block, plan, rule, lines);
        if (entries?.length === 0) continue;
        const { starts, count, hint } = block.stamps;
        const hasCarried = entries ? entries[0] === 0 : starts[1]! > 0;
        if (hasCarried && !byStarts && hint.origin && hint.firstEntry - 1 !== lastEntry)
          carried.push([hint, lastEntry === undefined ? first : own]);
        lastEntry = hint.firstEntry - 1 + (entries?.at(-1) ?? count);
        own.add(block, entries?.slice(Number(hasCarried)));
      }
      const reader = new BlockReader(access);
      for (const [hint, tally] of carried) {
        const block = reader.read(hint.origin!);
        const { times, count } = block.stamps;
        // Read alone, a stamp may lack its year.
        times[count] = hint.time;
        tally.add(block, [count]);
      }
      const [hint, tally] = carried[0] ?? [];
      return {
        own: own.subtotal(),
        first: tally === first ? { entry: hint!.firstEntry - 1, subtotal: first.subtotal() } : undefined,
        lastEntry,
        findings: access.findings,
      };
    } finally {
      own.release();
      first.release();
    }
  });
}

export function templateOfLine(
  { plans, line, ...subject }: Planned & { line: number },
  checkCancelled: () => void,
): string | undefined {
  return withAccess(subject, checkCancelled, (access) => {
    const [block, plan] = readPlanned(access, plans).next().value!;
    return block.templateOf(line - plan.firstLine);
  });
}
