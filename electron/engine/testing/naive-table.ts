// A table read with one regular expression, from the rules in docs/fields.md. It shares nothing with the engine.

export interface NaiveRecord {
  /** Of its first line, from 1. */
  line: number;
  text: string;
}

export interface NaiveDialect {
  /** Taken as it is into the expression. */
  comment?: string;
  hasBackslashEscapes?: boolean;
}

/** The records of a table with no header whose lines end in LF. Not for tabs, where stray quotes are text. */
export function naiveRecords(
  content: string,
  delimiter: string,
  { comment, hasBackslashEscapes }: NaiveDialect = {},
): NaiveRecord[] {
  const inQuotes = (not: string): string =>
    hasBackslashEscapes ? `(?:[^"\\\\${not}]|""|\\\\[^${not}])*` : `(?:[^"${not}]|"")*`;
  const opening = `${delimiter === ' ' ? '' : ' *'}"`;
  const padding = `(?:(?!${delimiter})[ \\t\\xa0])*`;
  const rest = `[^${delimiter}\\n]*`;
  const closedOnItsLine = `${opening}${inQuotes('\\n')}"(?!")${rest}`;
  const closedCleanly = `${opening}${inQuotes('')}"(?!")${padding}`;
  const row = (cell: string): string => `(?:${cell})(?:${delimiter}(?:${cell}))*`;
  // A quote that does not close as it should takes no other line with it.
  const record = new RegExp(
    `${comment ? `${comment}.*|` : ''}${row(`${closedOnItsLine}|${closedCleanly}|(?!${opening})${rest}`)}(?![^\\n])|.*`,
    'y',
  );
  const empty = new RegExp(`^${row(`(?:${opening}")?${padding}`)}$`);
  const records: NaiveRecord[] = [];
  for (let line = 1; record.lastIndex < content.length; record.lastIndex++) {
    const [text] = record.exec(content)!;
    if (!empty.test(text) && !(comment && text.startsWith(comment))) records.push({ line, text });
    line += text.split('\n').length;
  }
  return records;
}
