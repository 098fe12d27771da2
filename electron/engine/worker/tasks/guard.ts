import { resolvePattern } from '../../../../shared/fields';
import { finishesWithin } from '../../base/in-time';
import type { Runaway } from '../../base/runaway';
import { lastOpened, type Access } from '../block/access';
import { lastRead } from '../block/block-reader';
import { linesFrom } from '../block/lines-from';
import { splitterFor } from '../fields/split';
import { heap } from '../kernel/kernel';
import { trying } from '../match/regex-term';

// A task that takes long is interrupted, and the line that it was on is timed alone. Only that line can show a regular
// expression to have run away. If it does not, the task was merely slow, and runs again with more time.

export interface Guarding {
  /** The user's pattern for fields. */
  pattern?: string;
  /** What one short line may take. The other times are shares of this. */
  lineMilliseconds: number;
  /** The offset of the streamed line that the task is about, if it reads no block. */
  lineStart?: number;
}

const GROWTH = 4;
/** Once a task has taken this many times a line's allowance, a short line may take only the share below. */
const CRAWLING_TASK = 5;
const CRAWLING_SHARE = 1 / 100;
const SHORT_LINE = 1000;
const BRIEF_MILLISECONDS = 100;
const SAMPLED_BYTES = 1024 * 1024;
const SHOWN_PATTERN = 60;

/** What this thread's tasks have been seen to need, so that a slow file is not interrupted again and again. */
let needed = 0;

/** A long line gets more: some for a search that takes the square of its length, and then enough for a linear one. */
function allowanceFor(length: number, lineMilliseconds: number, isCrawling: boolean): number {
  if (isCrawling && length <= SHORT_LINE) return CRAWLING_SHARE * lineMilliseconds;
  return lineMilliseconds * (1 + Math.min(2, length / 30_000) + length / 10_000_000);
}

/** A busy machine can make anything miss a brief allowance once. */
function overruns(allowance: number, work: () => unknown): boolean {
  return (
    !finishesWithin(allowance, work) && (allowance > BRIEF_MILLISECONDS || !finishesWithin(allowance, work))
  );
}

interface Lines {
  texts: string[];
  block: number;
  firstLine?: number;
}

/** Those of the block that the interrupted task had in hand. */
function linesOfLastBlock(access: Access): Lines | undefined {
  const { block, hint } = lastRead;
  if (block?.access !== access) return undefined;
  const joined = access.entryRule && block.entries.joined;
  const texts = Array.from(
    { length: block.loadedLines },
    (_, at) => joined?.get(at)?.text ?? block.lineText(at),
  );
  if (block.longLine) texts.push(joined?.get(texts.length)?.text ?? block.longLine.head());
  return { texts, block: hint!.block, firstLine: hint!.firstLine };
}

/** Those by which a file's fields and times are judged. */
function firstLines(access: Access): Lines {
  const texts: string[] = [];
  for (const { text, end } of linesFrom(access, 0, SAMPLED_BYTES)) {
    texts.push(text);
    if (end > SAMPLED_BYTES) break;
  }
  return { texts, block: 0, firstLine: 0 };
}

type Allowance = (text: string) => number;

function runawayOfTerm(
  regex: RegExp,
  access: Access,
  allowance: Allowance,
  lineStart?: number,
): Runaway | undefined {
  const { readingId, layout } = access.snapshot;
  const { pattern, from, start, end, text = heap.bytes.toString('utf8', start, end) } = trying;
  const search = (): void => {
    regex.lastIndex = from;
    regex.test(text);
  };
  if (!overruns(allowance(text), search)) return undefined;
  const culprit = `the regular expression /${pattern.slice(0, SHOWN_PATTERN)}${pattern.length > SHOWN_PATTERN ? '…' : ''}/`;
  if (lineStart !== undefined)
    return { culprit, readingId, block: Math.floor(lineStart / layout.blockBytes), ordinal: -1 };
  const { texts, ...place } = linesOfLastBlock(access) ?? firstLines(access);
  const ordinal = texts.indexOf(text);
  return { culprit, readingId, ...place, ordinal: ordinal < 0 ? texts.length - 1 : ordinal };
}

/** A splitter keeps no note of its line, so each is tried. */
function runawayOfPattern(pattern: string, access: Access, allowance: Allowance): Runaway | undefined {
  const split = splitterFor({ kind: 'pattern', ...resolvePattern(pattern) });
  const { readingId } = access.snapshot;
  for (const { texts, ...place } of [linesOfLastBlock(access) ?? [], firstLines(access)].flat()) {
    for (let at = 0; at < texts.length; at++) {
      const splitRest = (): void => {
        for (; at < texts.length; at++) split(texts[at]!);
      };
      if (finishesWithin(allowance('') / 10, splitRest) || at === texts.length) break;
      if (overruns(allowance(texts[at]!), () => split(texts[at]!)))
        return { culprit: 'the regular expression of --pattern', readingId, ...place, ordinal: at };
    }
  }
  return undefined;
}

function findRunaway(
  { pattern, lineMilliseconds, lineStart }: Guarding,
  isCrawling: boolean,
): Runaway | undefined {
  const { access } = lastOpened;
  const allowance: Allowance = ({ length }) => allowanceFor(length, lineMilliseconds, isCrawling);
  if (access && trying.regex) return runawayOfTerm(trying.regex, access, allowance, lineStart);
  return access && pattern ? runawayOfPattern(pattern, access, allowance) : undefined;
}

/** The task's output, unless a regular expression runs away in it. */
export function guard<T>(task: () => T, guarding: Guarding): T | { runaway: Runaway } {
  const { lineMilliseconds } = guarding;
  for (let limit = Math.max(lineMilliseconds / 3, needed); ; limit *= GROWTH) {
    const start = performance.now();
    let output: T | undefined;
    trying.regex = lastOpened.access = undefined;
    if (finishesWithin(limit, () => void (output = task()))) {
      needed = Math.max(needed / 2, GROWTH * (performance.now() - start));
      return output!;
    }
    const runaway = findRunaway(guarding, limit > CRAWLING_TASK * lineMilliseconds);
    if (runaway) return { runaway };
  }
}
