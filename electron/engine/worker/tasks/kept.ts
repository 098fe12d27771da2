import { UserError } from '../../../../shared/errors';
import type { SummaryPage } from '../../../../shared/summary';
import { Firsts, type FirstsInput } from '../summary/firsts';
import { Totals, type Subtotal } from '../summary/totals';

// The only tasks that keep something between calls. They all go to one thread; see threads/keeper.ts.

const kept = new Map<number, Totals | Firsts>();

function get<Kind extends Totals | Firsts>(id: number): Kind {
  // A thread that was replaced starts empty, and going on would give wrong counts.
  if (!kept.has(id)) throw new UserError('The counts were lost with their thread. Start again');
  return kept.get(id) as Kind;
}

export const KEPT_TASKS = {
  startTotals: ({
    id,
    aggregates,
    lookupText,
  }: {
    id: number;
    aggregates: number;
    lookupText?: string;
  }): void => void kept.set(id, new Totals(aggregates, lookupText)),
  addToTotals: ({ id, ...subtotal }: Subtotal & { id: number }): void => get<Totals>(id).add(subtotal),
  pageOfTotals: ({ id, ...wish }: { id: number; from: number; count: number; of: number }): SummaryPage =>
    get<Totals>(id).page(wish),
  startFirsts: ({ id }: { id: number }): void => void kept.set(id, new Firsts()),
  chooseFirsts: ({ id, ...input }: FirstsInput & { id: number }): Float64Array =>
    get<Firsts>(id).choose(input),
  forget: ({ id }: { id: number }): void => void kept.delete(id),
};
