import type { SummarySpec } from '../../../../shared/summary';
import { withAccess, type Access } from '../block/access';
import { matchingLinesOf, rowsOfBlock } from '../block/block-rows';
import { within, type LineSpan } from '../block/select';
import { Grouper, type Subtotal } from '../summary/grouper';
import { Tally } from '../summary/tally';
import { WordSplitter } from '../summary/words';
import type { TimeContext } from '../time/typed-time';
import { readPlanned, type Planned } from './planned';

export interface SummariseInput extends Planned {
  lines: LineSpan;
  spec: SummarySpec;
  caseSensitive: boolean;
  /** For the values that are times. */
  context: TimeContext;
}

/** Growing a new table for every task costs a third of the time. */
let spare: Tally | undefined;

function countWords({ rule, plans, lines, caseSensitive }: SummariseInput, access: Access): Subtotal {
  const tally = (spare = spare?.clear() ?? new Tally(1));
  const words = new WordSplitter(caseSensitive, (word) => {
    const at = tally.find(word);
    tally.numbers[at]!++;
  });
  for (const [block, plan] of readPlanned(access, plans)) {
    const ordinals = within(lines, plan, matchingLinesOf(rowsOfBlock(block, plan, rule)));
    const { entries } = block;
    for (const ordinal of ordinals) {
      if (ordinal < entries.loadedLines || entries.joined.has(ordinal)) words.split(entries.at(ordinal));
      else words.splitPieces(block.longLine!.pieces());
    }
  }
  return { tally: tally.pack(), skipped: 0, findings: access.findings };
}

function countGroups(input: SummariseInput, access: Access): Subtotal {
  const { rule, plans, lines, spec, scheme = { kind: 'text', names: [] } } = input;
  const grouper = new Grouper(spec, scheme, input, access.findings);
  try {
    for (const [block, plan] of readPlanned(access, plans)) {
      const ordinals = within(lines, plan, rowsOfBlock(block, plan, rule).matches);
      grouper.add(block.entries.list(ordinals));
    }
    return grouper.subtotal();
  } finally {
    grouper.release();
  }
}

/** The groups of the matching records in some blocks. */
export function summarise(input: SummariseInput, checkCancelled: () => void): Subtotal {
  return withAccess(input, checkCancelled, (access) =>
    (input.spec.words ? countWords : countGroups)(input, access),
  );
}
