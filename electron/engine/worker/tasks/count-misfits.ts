import { SAMPLE_LENGTH, type MisfitCause } from '../../base/misfit';
import type { Block } from '../block/block';
import { eligibilityIn, type LineSpan } from '../block/select';
import { textOf } from '../fields/entry-ref';
import { FieldReader } from '../fields/field-reader';
import type { Matcher } from '../match/matcher';
import type { MatchCounts } from './match-counts';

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
  const byCause = new Map<string, Set<number>>();
  for (const [cause, { ends, ordinals }] of at === undefined ? [] : misfits.met) {
    const lines = ends.map((end) => entries.ordinalOf(end)).filter((ordinal) => !entries.joined.has(ordinal));
    const key = JSON.stringify(cause);
    const found = [...lines, ...ordinals].filter((ordinal) => ordinal !== withheld && isEligible(ordinal));
    if (found.length > 0) byCause.set(key, new Set([...(byCause.get(key) ?? []), ...found]));
  }
  misfits.met.clear();

  for (const [key, ordinals] of byCause) {
    const all = (counts.misfits ??= new Map() as NonNullable<MatchCounts['misfits']>);
    if (!all.has(key)) {
      const { field } = JSON.parse(key) as MisfitCause;
      const ordinal = [...ordinals].reduce((a, b) => Math.min(a, b));
      const found =
        field && new FieldReader(scheme!, field, caseSensitive).fieldIn(textOf(entries.at(ordinal)));
      const value = typeof found === 'object' ? found.value.slice(0, SAMPLE_LENGTH) : undefined;
      const first = { at: at!, ordinal, value };
      all.set(key, { counts: new Uint32Array(counts.matches.length), first, mayBeMore: misfits.mayBeMore });
    }
    all.get(key)!.counts[at!] = ordinals.size;
  }
}
