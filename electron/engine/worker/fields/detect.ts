import { resolvePattern, type FieldOptions } from '../../../../shared/fields';
import { MAX_COLUMNS } from '../../../../shared/limits';
import { detectTable } from './detect-table';
import { parseRecord } from './json';
import { splitLogfmt } from './logfmt';
import type { Scheme } from './scheme';
import { splitterFor } from './split';

/** Pairs start after a time and a level at most, and make up most of the line. */
function isLogfmt(line: string): boolean {
  const pairs = splitLogfmt(line)?.filter(({ isBare }) => !isBare) ?? [];
  const covered = pairs.reduce((sum, pair) => sum + pair.name.length + pair.end - pair.start + 2, 0);
  return (
    /^(?:\S+\s+){0,3}[^\s=]+=/.test(line) &&
    pairs.length >= 2 &&
    covered >= 0.5 * line.length &&
    pairs.every((pair) => /^[\w@.:/-]+$/.test(pair.name))
  );
}

function withNames(kind: 'jsonl' | 'logfmt' | 'text', lines: string[], { decimal }: FieldOptions): Scheme {
  const split = splitterFor({ kind, names: [] });
  const names = new Set(
    lines.flatMap(
      (line) =>
        split(line)
          ?.slice(0, MAX_COLUMNS)
          .map((field) => field!.name) ?? [],
    ),
  );
  return { kind, names: [...names].slice(0, MAX_COLUMNS), decimal };
}

/** How to split a file that starts with these lines. */
export function detectScheme(lines: string[], options: FieldOptions, path: string): Scheme {
  const { format, pattern, delimiter, header, decimal } = options;
  const filled = lines.filter((line) => line.trim() !== '');
  const most = (share: number, test: (line: string) => unknown): boolean =>
    filled.length > 0 && filled.filter(test).length >= share * filled.length;
  if (pattern) return { kind: 'pattern', ...resolvePattern(pattern), decimal };
  if (format && format !== 'csv' && format !== 'tsv') return withNames(format, filled, options);
  const isTable = format !== undefined || delimiter !== undefined || header !== undefined;
  if (!isTable && most(0.5, (line) => parseRecord(line))) return withNames('jsonl', filled, options);
  const ending = /\.(csv|tsv)(?:\.\w{1,4})?$/i.exec(path)?.[1]?.toLowerCase();
  const expected = ending === 'tsv' ? '\t' : ending || isTable ? ',' : undefined;
  if (!expected && most(0.6, isLogfmt)) return withNames('logfmt', filled, options);
  return detectTable(lines, options, expected) ?? withNames('text', filled, options);
}
