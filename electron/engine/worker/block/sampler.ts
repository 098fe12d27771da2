import type { Access } from './access';
import { linesFrom } from './lines-from';

const SPOT = { lines: 20, characters: 64 * 1024 };
const SPOTS = 16;
const LONGEST_LINE = 64 * 1024;
/** The tail is searched further and further back, for as long as it has too few lines. */
const TAIL_BYTES = [16 * 1024, 1024 * 1024];
const TAIL_LINES = 150;

/** Takes lines from places through a file, none of them twice. */
export class Sampler {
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

  /** After the head has been taken. */
  takeSpotsAndTail(): void {
    const { size } = this.access.snapshot;
    for (let spot = 1; spot < SPOTS; spot++) this.take(Math.floor((size * spot) / SPOTS), SPOT);
    let tail: string[] = [];
    for (const bytes of TAIL_BYTES)
      if (tail.length < 3)
        tail = this.read(Math.max(0, size - bytes), {
          lines: Infinity,
          characters: Infinity,
        }).lines;
    this.lines.push(...tail.slice(-TAIL_LINES));
  }
}
