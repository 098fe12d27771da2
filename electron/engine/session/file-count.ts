import type { LineEnd } from '../../../shared/encodings';
import type { Notice } from '../../../shared/status';
import type { File } from '../files/file';
import { EntryResult } from '../view/entry-result';
import type { View } from '../view/view';

export interface FileCount {
  path: string;
  bytes: number;
  lines: number;
  matches: number;
  /** Also with a count of 0, where only the lines before the first entry match. */
  hasMatch: boolean;
  /** Absent for a file that is skipped, or of which nothing could be read. */
  encoding?: string;
  lineEnd: LineEnd;
  /** It has no count, rather than a count of 0. */
  isUnread: boolean;
}

export function countOf(view: View, file: File, limit: number): FileCount {
  const { path, bytes, lineCount: lines, lineEnd, probe } = file;
  const isUnread = (file.failure ?? file.damage) !== undefined && lines === 0;
  const encoding = isUnread || file.isSkipped ? undefined : probe?.format.encoding;
  const matches = Math.min(limit, view.countedIn(file).matches.total);
  const result = view.resultIn(file);
  const hasMatch = matches > 0 || (limit > 0 && result instanceof EntryResult && result.preambleMatches);
  return { path, bytes, lines, matches, hasMatch, encoding, lineEnd, isUnread };
}

export const onlyPreamble = ({ path }: FileCount): Notice => ({
  kind: 'files',
  path,
  message: `${path}: only the lines before its first stamp match, and they are not counted as an entry`,
  isError: false,
});
