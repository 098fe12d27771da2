import { resolvePattern, type FieldOptions } from '../../../../shared/fields';
import { MAX_COLUMNS } from '../../../../shared/limits';
import { asPattern, detectDeclared } from './declared';
import { ASIDE, detectJson, isJsonByBirth, wrapOf } from './detect-json';
import { detectTable } from './detect-table';
import { hintIn, type NameHint } from './file-name';
import { firstSightOf, isLogfmt, type FirstSight } from './first-sight';
import { detectKnownLog, readyPattern } from './known-logs';
import { SAMPLE_LINES, shareOf } from './sample';
import type { JsonWrap, Scheme } from './scheme';
import { splitterFor } from './split';

const JSON_LABELS: Record<JsonWrap, string> = { prefix: 'JSON after a prefix', array: 'JSON array' };

function withNames(kind: 'jsonl' | 'logfmt' | 'text', lines: string[], wrap?: JsonWrap): Scheme {
  const split = splitterFor({ kind, names: [], wrap });
  const ends =
    lines.length > 2 * SAMPLE_LINES
      ? [...lines.slice(0, SAMPLE_LINES), ...lines.slice(-SAMPLE_LINES)]
      : lines;
  const names = new Set(
    ends.flatMap(
      (line) =>
        split(line)
          ?.slice(0, MAX_COLUMNS)
          .map((field) => field!.name) ?? [],
    ),
  );
  return { kind, names: [...names].slice(0, MAX_COLUMNS), wrap, label: wrap && JSON_LABELS[wrap] };
}

/** With no flag to go by. The formats that leave least room for doubt are tried first. */
function detectByContent(lines: string[], filled: string[], options: FieldOptions, hint: NameHint): Scheme {
  const isNamedTable = hint.delimiter !== undefined && !hint.isLoose;
  let sight: FirstSight | undefined;
  const firstSight = (): FirstSight => (sight ??= firstSightOf(lines));
  const isText = (): boolean => !isNamedTable && firstSight().kind === 'text';
  const withWords = (scheme: Scheme): Scheme => (isText() ? { ...scheme, hasWords: true } : scheme);

  const declared = detectDeclared(lines, options);
  if (declared) return isText() ? withWords(asPattern(declared)) : declared;
  const json = detectJson(filled, hint, firstSight);
  if (json) {
    const scheme = withNames('jsonl', filled, json.wrap);
    return !json.wrap && isJsonByBirth(filled, hint) ? scheme : withWords(scheme);
  }
  if (isNamedTable) return detectTable(lines, options, hint.delimiter)!;
  if (shareOf(filled, (line) => isLogfmt(line)) >= 0.6) return withWords(withNames('logfmt', filled));
  const entries = filled.filter((line) => !ASIDE.test(line));
  const known = detectKnownLog(entries);
  if (known) {
    const seen = firstSight();
    // Tabs part such a log's columns on purpose, and commas by chance.
    if (seen.kind !== 'table' || seen.delimiter !== '\t') return withWords(known);
  }
  const table = detectTable(lines, options, hint.delimiter, hint.isLoose);
  if (table) return table;
  if (entries.length > 1 && shareOf(entries, (line) => isLogfmt(line)) >= 0.6)
    return withWords(withNames('logfmt', filled));
  // The records may start later than the sample ends.
  return hint.isJson && !hint.isLoose ? withWords(withNames('jsonl', filled)) : withNames('text', filled);
}

function detect(lines: string[], options: FieldOptions, path: string): Scheme {
  const { format, pattern, delimiter, header } = options;
  const filled = lines.filter((line) => line.trim() !== '');
  if (pattern) return readyPattern(pattern, filled) ?? { kind: 'pattern', ...resolvePattern(pattern) };
  if (format === 'jsonl') return withNames(format, filled, wrapOf(filled));
  if (format === 'logfmt' || format === 'text') return withNames(format, filled);
  const hint = hintIn(path);
  if (format === undefined && delimiter === undefined && header === undefined)
    return detectByContent(lines, filled, options, hint);
  return detectDeclared(lines, options) ?? detectTable(lines, options, hint.delimiter ?? ',')!;
}

/** How to split a file that starts with these lines. */
export function detectScheme(lines: string[], options: FieldOptions, path: string): Scheme {
  const scheme = detect(lines, options, path);
  return { ...scheme, decimal: options.decimal ?? scheme.decimal };
}
