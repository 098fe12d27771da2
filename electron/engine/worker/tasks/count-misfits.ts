import { SAMPLE_LENGTH, type MisfitCause } from '../../base/misfit';
import type { Block } from '../block/block';
import { eligibilityIn, isEveryLineEligible, type LineSpan } from '../block/select';
import { textOf } from '../fields/entry-ref';
import { FieldReader } from '../fields/field-reader';
import { LineSet } from '../match/line-set';
import type { Matcher } from '../match/matcher';
import type { MatchCounts } from './match-counts';

const met = new LineSet();

/** Enters the misfits that have been met in one block. With no `at`, the block is another slice's to count. */
export function noteMisfits(
  counts: MatchCounts,
  matcher: Matcher,
  block: Block,
  clip: LineSpan,
  at?: number,
): void {
  const { misfits, scheme, caseSensitive } = matcher.options;
  if (!misfits?.met.size) return;
  const isEligible = eligibilityIn(block, clip);
  const { entries, isOpen, access } = block;
  const withheld = isOpen && access.snapshot.withholdsOpenLine ? entries.loadedLines - 1 : -1;
  const areAllEligible = withheld < 0 && isEveryLineEligible(block, clip);
  const byCause = new Map<string, number[]>();
  for (const [cause, { ends, ordinals }] of at === undefined ? [] : misfits.met) {
    const key = JSON.stringify(cause);
    const lines = entries.ordinalsOf(met.fillWith(ends));
    const found = areAllEligible
      ? lines
      : [...lines.filter((ordinal) => !entries.joined.has(ordinal)), ...ordinals].filter(
          (ordinal) => ordinal !== withheld && isEligible(ordinal),
        );
    const isRepeatable = byCause.has(key) || ordinals.length > 0;
    if (found.length > 0)
      byCause.set(key, isRepeatable ? [...new Set([...(byCause.get(key) ?? []), ...found])] : found);
  }
  misfits.met.clear();

  for (const [key, ordinals] of byCause) {
    const all = (counts.misfits ??= new Map() as NonNullable<MatchCounts['misfits']>);
    if (!all.has(key)) {
      const { field } = JSON.parse(key) as MisfitCause;
      const ordinal = ordinals.reduce((a, b) => Math.min(a, b));
      const found =
        field && new FieldReader(scheme!, field, caseSensitive).fieldIn(textOf(entries.at(ordinal)));
      const value = typeof found === 'object' ? found.value.slice(0, SAMPLE_LENGTH) : undefined;
      const first = { at: at!, ordinal, value };
      all.set(key, { counts: new Uint32Array(counts.matches.length), first, mayBeMore: misfits.mayBeMore });
    }
    all.get(key)!.counts[at!] = ordinals.length;
  }
}
