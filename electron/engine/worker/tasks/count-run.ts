import { firstWhere } from '../../base/search';
import type { Access } from '../block/access';
import type { BlockReader } from '../block/block-reader';
import { loadedMatches } from '../block/select';
import { HAS_ESCAPE, HAS_NON_ASCII } from '../kernel/flags';
import type { Matcher } from '../match/matcher';

/**
 * Searches the blocks of one read as one text, since setting up each costs as much as searching it for a word. `flags` has
 * an entry for each block. Returns the matches of each, or nothing if the text cannot be searched where it lies.
 */
export function countRun(
  { reader, access, matcher }: { reader: BlockReader; access: Access; matcher: Matcher },
  first: number,
  flags: Uint8Array,
): number[] | undefined {
  const all = flags.reduce((seen, each) => seen | each);
  const { encoding, rawEscapes } = access.snapshot.format;
  if ((all & HAS_ESCAPE && !rawEscapes) || (all & HAS_NON_ASCII && encoding !== 'utf-8')) return undefined;
  const run = reader.read({ block: first, span: flags.length, flags: all });
  if (run.isOpen || run.longLine || run.text().start !== run.start) return undefined;
  const { ends, size } = loadedMatches(run, matcher);
  let counted = 0;
  return Array.from(flags, (_, at) => {
    const next = at + 1 < flags.length ? reader.firstLineFrom(first + at + 1, run) : run.end;
    const before = counted;
    counted = firstWhere(size, (match) => ends[match]! >= next);
    return counted - before;
  });
}
