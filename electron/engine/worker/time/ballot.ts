import { EXTRAS, NO_ZONE, type Sighting } from './layouts';
import type { Place, StampLayout } from './rule';

// Gathers the layouts that a sample's lines suggest. They are tried on all of it afterwards.

/** A layout that may be the file's, in each order of day and month that it could have. */
export interface Candidate {
  layouts: StampLayout[];
  /** Of two that fit about as many lines, the lower wins. */
  rank: number;
  /** The share of lines that it has to fit. Less will do if the file's first line is one. */
  leastShare: number;
  /** For the status bar. */
  where?: string;
  /** A bare number, which has to lie in a plausible year, or to behave like time too. */
  mustBe?: 'plausible' | 'steady';
}

/** The sightings of one format at one place. */
export class Ballot {
  votes = 0;
  private readonly extras = new Map<string, number>();

  constructor(readonly first: Sighting) {}

  add({ extras }: Sighting): void {
    this.votes++;
    for (const extra of extras) this.extras.set(extra, (this.extras.get(extra) ?? 0) + 1);
  }

  /** With what follows the time on so many lines that it cannot be their messages. */
  layoutsAt(place: Place, more: Partial<StampLayout> = {}): StampLayout[] {
    const count = (extra: string): number => this.extras.get(extra) ?? 0;
    // A zone is optional on each line, so fewer have to show one, as long as hardly any shows something else there.
    const needed = (extra: string): number =>
      extra === '%Z' ? Math.max(0.03 * this.votes, 9 * count(NO_ZONE)) : 0.9 * this.votes;
    const hasNumbers = [...this.extras.keys()].filter((extra) => /^[+-]/.test(extra)).length > 2;
    const tail = EXTRAS.filter((extra) => count(extra) >= needed(extra) && !(extra === '%Z' && hasNumbers));
    return this.first.formats.map((format) => ({ format: format + tail.join(''), place, ...more }));
  }
}

export function vote<B extends Ballot>(
  ballots: Map<string, B>,
  key: string,
  sighting: Sighting,
  start: () => B,
): B {
  const full = `${key} ${sighting.formats[0]}`;
  if (!ballots.has(full)) ballots.set(full, start());
  ballots.get(full)!.add(sighting);
  return ballots.get(full)!;
}

/** No more than so many, evenly spread, with all of the first few. */
export function spread<T>(items: T[], most: number): T[] {
  const step = Math.ceil(items.length / most);
  return items.filter((_, at) => at < 10 || at % step === 0);
}
