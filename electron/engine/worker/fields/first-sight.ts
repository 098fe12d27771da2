import { separatorIn } from './detect-table';
import { apparentHeader } from './header';
import { parseRecord } from './json';
import { splitLogfmt } from './logfmt';
import { SAMPLE_LINES, shareOf } from './sample';
import { DELIMITERS, Trial } from './trial';

// What a file's first lines look like to one who knows no format by name. Scripts count on the numbered fields that
// this gives, so it decides where a known format `hasWords`, and must stay as it is.

export type FirstSight =
  | { kind: 'jsonl' | 'logfmt' | 'text' }
  | { kind: 'table'; delimiter: string; columns: number; hasHeader: boolean };

/** Pairs start after a time and a level at most, and make up most of the line. */
export function isLogfmt(line: string, key = /^[\p{L}\w@.:/ -]+$/u): boolean {
  if (!/^(?:\S+\s+){0,3}[^\s=]+=/.test(line)) return false;
  const pairs = splitLogfmt(line)?.filter(({ isBare }) => !isBare) ?? [];
  const covered = pairs.reduce((sum, pair) => sum + pair.name.length + pair.end - pair.start + 2, 0);
  return pairs.length >= 2 && covered >= 0.5 * line.length && pairs.every((pair) => key.test(pair.name));
}

export function firstSightOf(sample: string[]): FirstSight {
  const lines = sample.slice(0, SAMPLE_LINES);
  const filled = lines.filter((line) => line.trim() !== '');
  if (shareOf(filled, (line) => parseRecord(line)) >= 0.5) return { kind: 'jsonl' };
  // Single quotes hold nothing together at first sight, and keys are plain.
  if (
    shareOf(filled, (line) => isLogfmt(line.replaceAll("'", '_').replaceAll('"=', '"_'), /^[\w@.:/-]+$/)) >=
    0.6
  )
    return { kind: 'logfmt' };
  const declared = separatorIn(lines);
  const [best] = (declared ? [declared] : DELIMITERS)
    .filter((delimiter) => lines.some((line) => line.includes(delimiter)))
    .flatMap((delimiter) => {
      const trial = new Trial(lines, 0, { delimiter, columns: 0 });
      const { rows, columns } = trial;
      const header = apparentHeader(rows, columns);
      const fit = trial.fit(header);
      const score = fit + Math.min(columns, 10) / 1000;
      return declared || trial.isConvincing(fit)
        ? { delimiter, columns, hasHeader: header !== undefined, score }
        : [];
    })
    .sort((a, b) => b.score - a.score);
  return best ? { kind: 'table', ...best } : { kind: 'text' };
}
