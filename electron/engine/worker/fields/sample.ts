import { markOf } from './comments';

export const SAMPLE_LINES = 200;
export const SAMPLE_CHARACTERS = 1_000_000;
/** A file may have nothing but comments, and must not be read to its end for that. Each line counts as 30 more. */
const COMMENT_CHARACTERS = 32_000_000;
/** Of lines such as `#ff0000,red`, which may as well be rows. */
const MARKED_ROWS = 2000;
const MARKED_ROW = /^(?!##|\S{1,2} ).*?[,;|\t]\S/;

/** The lines at a file's start by which it is judged. Comments are among them, but do not use them up. */
export class Sample {
  readonly lines: string[] = [];
  private plainRows = 0;
  private markedRows = 0;
  private characters = 0;
  private commentCharacters = 0;

  add(line: string): void {
    this.lines.push(line);
    const isMarked = markOf(line) !== undefined;
    // Empty lines may part the comments.
    if (isMarked ? !MARKED_ROW.test(line) : line === '' && this.commentCharacters > 0) {
      this.commentCharacters += line.length + 30;
      return;
    }
    this.characters += line.length;
    if (isMarked) this.markedRows++;
    else this.plainRows++;
  }

  /** How many of the lines may be more than comments. */
  get rows(): number {
    return this.plainRows + this.markedRows;
  }

  get isFull(): boolean {
    return (
      this.plainRows >= SAMPLE_LINES ||
      this.markedRows >= MARKED_ROWS ||
      this.characters >= SAMPLE_CHARACTERS ||
      this.commentCharacters >= COMMENT_CHARACTERS
    );
  }
}

export function sampleOf(lines: string[]): Sample {
  const sample = new Sample();
  for (let at = 0; at < lines.length && !sample.isFull; at++) sample.add(lines[at]!);
  return sample;
}

export function shareOf<T>(items: T[], test: (item: T) => unknown): number {
  return items.filter(test).length / Math.max(1, items.length);
}
