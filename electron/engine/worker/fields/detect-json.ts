import type { NameHint } from './file-name';
import type { FirstSight } from './first-sight';
import { parseRecord } from './json';
import { shareOf } from './sample';
import type { JsonWrap } from './scheme';

/** A line of a stack trace, or a comment. It says nothing of the format of the entries around it. */
export const ASIDE: RegExp =
  /^(?:\s|#|\/\/|at |Caused by|Traceback|During handling|The above exception|goroutine |panic: |created by |Stack trace|[\w.$/*()]{0,200}(?:Error|Exception|Throwable)\b|[\w./*()-]{1,200}\(.*\)$)/;
/** What Compose, a container runtime or kubectl puts before every line, whatever the line is. */
const CARRIER =
  /^(?:[\w.-]+ +\| |\[[\w./-]+\] )?(?:\d{4}-\d\d-\d\dT[\d:.]+(?:Z|[+-][\d:]+) (?:std(?:out|err) [FP] )?)?/;
const STAMPED = /^.{0,40}\d:\d\d:\d\d/;

/** How the lines hold their objects, if they have any. */
export function wrapOf(lines: string[]): JsonWrap | undefined {
  const others = lines.filter((line) => !parseRecord(line));
  const plain = lines.length - others.length;
  const listed = others.filter((line) => parseRecord(line, 'array')).length;
  const prefixed = others.filter((line) => parseRecord(line, 'prefix')).length;
  const opensArray = /^\s*\[\s*(?:\{|$)/.test(lines[0] ?? '');
  if (opensArray ? listed + plain > 0 : listed > plain && listed >= prefixed) return 'array';
  return prefixed > plain ? 'prefix' : undefined;
}

/** Records may be few among the lines of their stack traces, but not among the entries of a log of text. */
function hasRecordsAmongText(lines: string[], wrap?: JsonWrap): boolean {
  const isRecord = (line: string): boolean => /^\S/.test(line) && parseRecord(line, wrap) !== undefined;
  const others = lines
    .filter((line) => !isRecord(line))
    .map((line) => (wrap ? line.replace(CARRIER, '') : line));
  const records = lines.length - others.length;
  const text = others.filter((line) => line !== '' && !ASIDE.test(line));
  const entries = text.filter((line) => STAMPED.test(line)).length;
  if (records === 0 || records < entries) return false;
  if (records === 1) return isRecord(lines[0]!) && text.length <= others.length / 2;
  // Any line of text may happen to end in an object.
  const isWhole =
    !wrap || lines.filter((line) => parseRecord(line.replace(CARRIER, ''))).length > records / 2;
  return records >= text.length / (isWhole ? 8 : 2) || (isWhole && isRecord(lines[0]!));
}

/** Whether the objects are the last column of a table. Compose's `web-1  | ` makes none. */
function endsTable(records: string[], sight: FirstSight, first: string): boolean {
  if (sight.kind !== 'table') return false;
  const { delimiter, columns, hasHeader } = sight;
  if (delimiter === '\t' || (hasHeader && first.includes(delimiter) && !/[{ ]/.test(first))) return true;
  if (delimiter === '|') return columns > 2 || shareOf(records, (line) => /^\S+ +\| /.test(line)) < 0.5;
  return (
    shareOf(
      records,
      (line) =>
        line.slice(0, line.indexOf('{')).endsWith(delimiter) && !line.includes(delimiter, line.indexOf('{')),
    ) > 0.5
  );
}

/** Of lines that are not empty. Nothing if they are no JSON Lines. */
export function detectJson(
  lines: string[],
  hint: NameHint,
  firstSight: () => FirstSight,
): { wrap?: JsonWrap } | undefined {
  const wrap = wrapOf(lines);
  const records = lines.filter((line) => parseRecord(line, wrap));
  if (records.length === 0) return undefined;
  const isMost = records.length >= lines.filter((line) => !/^\s*[[\]]\s*$/.test(line)).length / 2;
  if (!wrap && records.length >= lines.length / 2) return {};
  if (wrap === 'array') return isMost ? { wrap } : undefined;
  if (hint.delimiter && !hint.isLoose) return undefined;
  if (wrap && (firstSight().kind === 'logfmt' || endsTable(records, firstSight(), lines[0]!)))
    return undefined;
  // One document that is laid out over many lines may have small objects on lines of their own.
  const isNamed = hint.isJson && records.some((line) => /^\S/.test(line));
  return isMost || isNamed || hasRecordsAmongText(lines, wrap) ? { wrap } : undefined;
}

/** Whether the file was written as JSON Lines, with text let in, rather than as text with some objects in it. */
export function isJsonByBirth(lines: string[], hint: NameHint): boolean {
  return (
    hint.isJson === true ||
    (parseRecord(lines[0]!) !== undefined && !lines.some((line) => STAMPED.test(line) && !parseRecord(line)))
  );
}
