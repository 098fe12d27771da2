import type { Table } from './scheme';

// Which lines are comments. Data may start with the same marks, so a line that could be a row is one.

export interface CommentRule extends Pick<Table, 'delimiter' | 'comment' | 'noteMark' | 'hasWordComments'> {
  columns: number;
}

const MARK = /^(?:#|\/\/|--|%|;|!)/;
/** After the mark: a rank or a colour; and a tag or a path. */
const VALUE = /^(?:\d|[\da-f]{6}$)/i;
const WORD = /^[\p{L}_][\p{L}\w/.-]*$/u;

/** The sign of a comment that a line starts with, whether or not it is one. */
export function markOf(line: string): string | undefined {
  return MARK.exec(line)?.[0];
}

/** As `#1` and `#ff0000` are. */
export function isMarkedValue(cell: string): boolean {
  return VALUE.test(cell.slice(markOf(cell)?.length));
}

/** It has the delimiter only as a sentence would. */
export function isProse(line: string, delimiter: string): boolean {
  const [first, ...others] = line.split(delimiter);
  return (
    (delimiter === ',' || delimiter === ';') &&
    first!.includes(' ') &&
    others.every((part) => part.startsWith(' '))
  );
}

export function isComment(text: string, rule: CommentRule): boolean {
  const { comment, noteMark, hasWordComments, delimiter, columns } = rule;
  if (comment !== undefined && text.startsWith(comment)) return true;
  if (noteMark === undefined || !text.startsWith(noteMark)) return false;
  const rest = text.slice(noteMark.length);
  if (VALUE.test(rest) || (!hasWordComments && WORD.test(rest))) return false;
  if (!text.includes(delimiter)) return true;
  return !text.includes('"') && isProse(text, delimiter) && text.split(delimiter).length !== columns;
}

/** The mark that a file's comments would have. Any but `#` has to start the file, or to stand apart more than once. */
export function likelyMarkIn(lines: string[]): string {
  const counts = new Map<string, number>();
  for (const [at, line] of lines.entries()) {
    const mark = markOf(line);
    if (mark) counts.set(mark, (counts.get(mark) ?? 0) + (at === 0 ? 2 : Number(line[mark.length] === ' ')));
  }
  const [mark, count] = [...counts].sort((a, b) => b[1] - a[1])[0] ?? ['#', 0];
  return count >= 2 ? mark : '#';
}
