import {
  compareBytes,
  HEAD_BYTES,
  IS_LONG_LINE,
  isFollower,
  KEY_AT,
  PAYLOAD_LENGTH_AT,
  TAIL_LENGTH_AT,
  TICKET_AT,
} from './run';

export interface SortRule {
  descending?: boolean;
  /** Only so many matches are wanted. */
  limit: number;
}

/** What is written for a row. */
export interface Payload {
  bytes: Uint8Array;
  isLongLine?: boolean;
}

/** With a limit, rows are dropped whenever there are this many too many. */
const SPARE_ROWS = 256;

/** Sorts one task's rows. They are given in the order of their tickets. */
export class RunBuilder {
  /** No row with a later key can be among those that are wanted. */
  cutoff = Infinity;
  private keys: number[] = [];
  private tickets: number[] = [];
  private lines: number[] = [];
  private tailEnds: number[] = [];
  private tails = Buffer.alloc(0);
  private trimAt: number;

  constructor(private readonly rule: SortRule) {
    this.trimAt = 2 * rule.limit + SPARE_ROWS;
  }

  add(key: number, ticket: number, line: number, tail?: Uint8Array, from = 0, to = 0): void {
    let end = this.tailEnds.at(-1) ?? 0;
    if (end + to - from > this.tails.length) this.tails = Buffer.concat([this.tails], 2 * (end + to - from));
    for (let at = from; at < to; at++) this.tails[end++] = tail![at]!;
    this.tailEnds.push(end);
    this.tickets.push(ticket);
    this.lines.push(line);
    if (this.keys.push(key) >= this.trimAt) this.trim();
  }

  /** The lines of the rows that are wanted, in the order of their file. */
  chosenLines(): number[] {
    if (this.rule.limit < this.keys.length) this.trim();
    return this.lines;
  }

  /** `payloads` go with the chosen lines. */
  finish(payloads?: Payload[]): Uint8Array {
    const { keys, tickets, tailEnds, tails } = this;
    const order = this.wanted();
    const tailOf = (row: number): number => tailEnds[row]! - (tailEnds[row - 1] ?? 0);
    const run = Buffer.allocUnsafeSlow(
      order.reduce((sum, row) => sum + HEAD_BYTES + tailOf(row) + (payloads?.[row]!.bytes.length ?? 0), 0),
    );
    const view = new DataView(run.buffer);
    let at = 0;
    for (const row of order) {
      const payload = payloads?.[row];
      view.setFloat64(at + KEY_AT, keys[row]!, true);
      view.setFloat64(at + TICKET_AT, tickets[row]!, true);
      view.setUint32(at + TAIL_LENGTH_AT, tailOf(row), true);
      view.setUint32(
        at + PAYLOAD_LENGTH_AT,
        payload ? payload.bytes.length + (payload.isLongLine ? IS_LONG_LINE : 0) : 0,
        true,
      );
      at += HEAD_BYTES;
      for (let from = tailEnds[row - 1] ?? 0; from < tailEnds[row]!; from++) run[at++] = tails[from]!;
      if (payload) run.set(payload.bytes, at);
      at += payload?.bytes.length ?? 0;
    }
    return run;
  }

  /** The rows in order, up to the first match that is one too many. */
  private wanted(): number[] {
    const { keys, tickets, tailEnds: ends, tails, rule } = this;
    const direction = rule.descending ? -1 : 1;
    const byKey = (a: number, b: number): number => (keys[a]! < keys[b]! ? -1 : keys[a]! > keys[b]! ? 1 : 0);
    const byTail = (a: number, b: number): number =>
      byKey(a, b) ||
      direction * compareBytes(tails, ends[a - 1] ?? 0, ends[a]!, tails, ends[b - 1] ?? 0, ends[b]!);
    const order = keys.map((_, row) => row).sort(tails.length > 0 ? byTail : byKey);
    let matches = 0;
    const stop =
      rule.limit < order.length
        ? order.findIndex((row) => !isFollower(tickets[row]!) && ++matches > rule.limit)
        : -1;
    if (stop < 0) return order;
    this.cutoff = keys[order[stop]!]!;
    return order.slice(0, stop);
  }

  private trim(): void {
    const kept = this.wanted().sort((a, b) => a - b);
    const { keys, tickets, lines, tailEnds, tails } = this;
    [this.keys, this.tickets, this.lines, this.tailEnds] = [[], [], [], []];
    [this.tails, this.trimAt] = [Buffer.alloc(0), 2 * Math.max(kept.length, this.rule.limit) + SPARE_ROWS];
    for (const row of kept)
      this.add(keys[row]!, tickets[row]!, lines[row]!, tails, tailEnds[row - 1] ?? 0, tailEnds[row]);
  }
}
