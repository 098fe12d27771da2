import type { LineEnd } from '../../../shared/encodings';
import type { File } from '../files/file';
import type { Work } from '../threads/executor';
import { ByTime } from '../view/order/by-time';
import { isMerged } from '../view/order/order-of';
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

/** Of a view that is settled, within its limit on matches. */
export async function fileCountsOf(view: View, work: Work): Promise<FileCount[]> {
  const shares =
    isMerged(view) && view.maxMatches < Infinity
      ? await new ByTime(view).matchesAmongFirst(view.maxMatches, work)
      : undefined;
  let left = view.sortLimit;
  return view.document.files.map((file) => {
    const isWanted = shares ? shares.has(file) : Math.min(left, view.maxMatches) > 0;
    const limit = isWanted ? Math.min(left, shares?.get(file) ?? view.maxMatches) : 0;
    const matches = Math.min(limit, view.countedIn(file).matches.total);
    left -= matches;
    return { ...factsOf(file), matches, hasMatch: matches > 0 || (isWanted && view.preambleMatchesIn(file)) };
  });
}

function factsOf(file: File): Omit<FileCount, 'matches' | 'hasMatch'> {
  const { path, bytes, lineCount: lines, lineEnd, probe } = file;
  const isUnread = (file.failure ?? file.damage) !== undefined && lines === 0;
  const encoding = isUnread || file.isSkipped ? undefined : probe?.format.encoding;
  return { path, bytes, lines, encoding, lineEnd, isUnread };
}
