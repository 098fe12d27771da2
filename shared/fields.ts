import { UserError } from './errors';
import { allowsUnicodeMode } from './query/regex-syntax';
import { readRegex } from './query/typed-regex';

export const FIELD_FORMATS = ['csv', 'tsv', 'jsonl', 'logfmt', 'text'] as const;

/** How lines are split into fields. What is left out is detected. */
export interface FieldOptions {
  format?: (typeof FIELD_FORMATS)[number];
  delimiter?: string;
  header?: boolean;
  /** A regular expression whose named groups are the fields, or the name of a ready one. */
  pattern?: string;
  decimal?: '.' | ',';
}

/** One field of a record. Its span in the record's text is empty where the value does not stand there as it is. */
export interface Field {
  name: string;
  value: string;
  start: number;
  end: number;
}

/** What the page is told of how a document is split. */
export interface FieldsDescription {
  /** Such as "CSV with a header". */
  label: string;
  names: string[];
  /** More than words between spaces. */
  isStructured: boolean;
  /** Some file is split at a delimiter, and so may have a header. */
  isDelimited: boolean;
  /** Best read as columns, unlike a log that merely has tabs or bars. */
  isTable: boolean;
}

/** Also a packed one, such as `a.csv.gz`. */
export const isNamedAsTable = (path: string): boolean => /\.[ct]sv(?:\.\w{1,4})?$/i.test(path);

// Every repeat below has one way to match, or a small bound, so that a hostile line takes linear time.

const QUOTED = String.raw`[^"\\]*(?:\\.[^"\\]*)*`;
const ADDRESS = String.raw`(?:[\da-fA-F]{0,4}[:.][\da-fA-F:.]{1,45}|unknown)`;
const FURTHER_ADDRESSES = String.raw`(?:, ?${ADDRESS}){1,30}`;
export const ADDRESSES: string = `(?:-|${ADDRESS}(?:${FURTHER_ADDRESSES})?)`;
const PEER = String.raw`(?![\d.]+:)${ADDRESS}`;

/** What may stand in an access log where the client alone does not. */
export const ACCESS_FRONTS: Record<'usual' | 'clientFirst' | 'clientLast', string> = {
  usual:
    String.raw`(?:(?<vhost>[^\s,]+) (?!- ))?` +
    String.raw`(?:(?=(?<forwarded>${ADDRESS}${FURTHER_ADDRESSES}))|)(?<client$>[^\s,]+)(?:${FURTHER_ADDRESSES})?`,
  clientFirst: String.raw`(?<client$>${PEER}) [("]?(?<forwarded>${ADDRESSES})[)"]?`,
  clientLast: String.raw`"?(?<forwarded>${ADDRESSES})"? (?<client$>${PEER})`,
};

/** A line whose first word is a `client` is read with no front. */
export function accessLogWith(front: string, client = String.raw`\S+`): string {
  return (
    String.raw`^(?:(?<client>${client})(?= \S+ \S+ \[)|${front}) ` +
    String.raw`(?:\S+ (?=\S+ \[)|- (?!- ))(?<user>\S+|[^\s[][^[]{0,100}) \[(?<time>[^\]]+)\] ` +
    String.raw`"(?:(?<method>[A-Z]+) (?<path>\S+)(?: (?<protocol>[^\s"]+))?|${QUOTED})" (?<status>\d{3}) (?<bytes>\S+)` +
    String.raw`(?: "(?<referer>${QUOTED})" "(?<agent>${QUOTED})")?`
  );
}

const RFC_3164 =
  String.raw`(?:<\d+>)?(?<time>[A-Z][a-z]{2} +\d+ [\d:]{8}(?:\.\d+)?|\d{4}-\d\d-\d\dT\S+) (?<host>\S+) +(?=[^ ]| [:[])` +
  String.raw`(?:(?<program>[^:[]+)(?:\[(?<pid>\d+)\](?: \([^)]*\))?)?: *|(?=last message repeated|-- MARK))(?<message>.*)`;
const RFC_5424 =
  String.raw`(?:(?:\d+ )?<(?<priority>\d{1,3})>)?1 (?:-|(?<time$>\d{4}-\d\d-\d\dT\S+)) (?<host$>\S+) (?<program$>\S+) ` +
  String.raw`(?:-|(?<pid$>\S+)) (?:-|(?<msgid>\S+))(?: -| (?<data>(?:\[[^\]"]*(?:"${QUOTED}"[^\]"]*)*\])+))?` +
  String.raw`(?: \ufeff?|$)(?<message$>.*)`;

export const READY_PATTERNS: Record<string, string> = {
  apache: accessLogWith(ACCESS_FRONTS.usual),
  nginx: accessLogWith(ACCESS_FRONTS.usual),
  syslog: `^(?:${RFC_3164}|${RFC_5424})`,
};

/** Throws a `UserError` for a pattern that is bad or names no field. */
export function resolvePattern(pattern: string): { source: string; names: string[] } {
  const typed = Object.hasOwn(READY_PATTERNS, pattern) ? READY_PATTERNS[pattern]! : pattern;
  const { pattern: source, ignoresCase } = readRegex(typed);
  if (ignoresCase)
    throw new UserError('A regex for fields cannot ignore case with (?i); write both cases, as in [Ee]');
  // The empty alternative matches at once, so the pattern itself is never run.
  const names = Object.keys(
    new RegExp(`|${source}`, allowsUnicodeMode(source) ? 'u' : '').exec('')!.groups ?? {},
  );
  if (names.length === 0)
    throw new UserError(
      `A regex for fields needs named groups such as (?<level>\\w+), or one of the names ${Object.keys(READY_PATTERNS).join(', ')}`,
    );
  return { source, names };
}
