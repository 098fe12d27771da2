import type { FieldOptions } from '../../../../shared/fields';
import type { TimeOptions } from '../../../../shared/time/options';
import type { Snapshot } from '../../base/snapshot';
import { withAccess, type Access } from '../block/access';
import { linesFrom } from '../block/lines-from';
import { detectScheme } from '../fields/detect';
import type { Scheme } from '../fields/scheme';
import { detectTime, type Verdict } from '../time/detect-time';
import { readSample } from './shape';

export interface JudgeTimeInput {
  snapshot: Snapshot;
  path: string;
  fields: FieldOptions;
  options: TimeOptions;
  modified: number;
}

export interface TimeJudgement extends Verdict {
  scheme: Scheme;
  /** How many were sampled. */
  lines: number;
}

const HEAD = { lines: 300, characters: 1_000_000 };
const SPOT = { lines: 20, characters: 64 * 1024 };
const SPOTS = 16;
const LONGEST_LINE = 64 * 1024;
/** The tail is searched further and further back, for as long as it has too few lines. */
const TAIL_BYTES = [16 * 1024, 1024 * 1024];
const TAIL_LINES = 150;

class Sampler {
  readonly lines: string[] = [];
  /** The offset up to which lines have been taken. */
  private reached = 0;

  constructor(private readonly access: Access) {}

  /** Where it starts within a line, the rest of that line is passed over. */
  read(from: number, most: typeof SPOT): { lines: string[]; end: number } {
    const { snapshot, codec } = this.access;
    const start = Math.max(this.reached, from - (from % codec.unitBytes));
    const lines: string[] = [];
    let [characters, end, isWhole] = [0, start, start === this.reached];
    for (const line of linesFrom(this.access, start, LONGEST_LINE)) {
      if (line.isOpen && snapshot.withholdsOpenLine) break;
      if (isWhole) lines.push(line.text);
      isWhole = true;
      // One that was cut leaves no known line start behind it.
      if (line.ending !== '' || line.isOpen) end = line.end;
      if (lines.length >= most.lines || (characters += line.text.length) >= most.characters) break;
    }
    return { lines, end };
  }

  take(from: number, most: typeof SPOT): void {
    const { lines, end } = this.read(from, most);
    for (const line of lines) this.lines.push(line);
    if (end > from) this.reached = end;
  }

  takeTail(): void {
    let tail: string[] = [];
    for (const bytes of TAIL_BYTES)
      if (tail.length < 3)
        tail = this.read(Math.max(0, this.access.snapshot.size - bytes), {
          lines: Infinity,
          characters: Infinity,
        }).lines;
    this.lines.push(...tail.slice(-TAIL_LINES));
  }
}

/** Works out how a file's time is read. What is outside ASCII plays no part, so the encoding may still be open. */
export function judgeTime(
  { snapshot, path, fields, options, modified }: JudgeTimeInput,
  checkCancelled: () => void,
): TimeJudgement {
  return withAccess({ snapshot }, checkCancelled, (access) => {
    const sampler = new Sampler(access);
    const { lines } = sampler;
    const { sample } = readSample(access);
    const scheme = detectScheme(sample.lines, fields, path);
    const isLong = scheme.kind === 'table' && sample.lines.length > HEAD.lines;
    // A table's rows may start below any number of comments.
    sampler.take(0, isLong ? { lines: sample.lines.length, characters: Infinity } : HEAD);
    for (let spot = 1; spot < SPOTS; spot++) sampler.take(Math.floor((snapshot.size * spot) / SPOTS), SPOT);
    sampler.takeTail();
    return { ...detectTime({ lines, scheme, options, modified }), scheme, lines: lines.length };
  });
}
