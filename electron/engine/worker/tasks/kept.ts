import { UserError } from '../../../../shared/errors';
import type { SummaryPage, SummarySpec } from '../../../../shared/summary';
import type { TemplatePage } from '../../../../shared/templates';
import type { Misfit } from '../../base/misfit';
import { Merge, type MergeInput, type MergeStep } from '../sort/merge';
import { Firsts, type FirstsInput } from '../summary/firsts';
import type { Subtotal } from '../summary/grouper';
import { Totals } from '../summary/totals';
import {
  TemplateTotals,
  type Counting,
  type PageWish,
  type TemplateSubtotal,
} from '../templates/template-totals';

// The only tasks that keep something between calls. They all go to one thread; see threads/keeper.ts.

type Kept = Totals | TemplateTotals | Firsts | Merge;

const kept = new Map<number, Kept>();

function get<Kind extends Kept>(id: number): Kind {
  // A thread that was replaced starts empty, and going on would give wrong counts.
  if (!kept.has(id)) throw new UserError('The counts were lost with their thread. Start again');
  return kept.get(id) as Kind;
}

export const KEPT_TASKS = {
  startTotals: ({ id, spec, lookupText }: { id: number; spec: SummarySpec; lookupText?: string }): void =>
    void kept.set(id, new Totals(spec, lookupText)),
  misfitsOfTotals: ({ id }: { id: number }): Misfit[] => get<Totals>(id).misfits(),
  addToTotals: ({ id, ...subtotal }: Subtotal & { id: number }): void => get<Totals>(id).add(subtotal),
  pageOfTotals: ({ id, ...wish }: { id: number; from: number; count: number; of: number }): SummaryPage =>
    get<Totals>(id).page(wish),
  startTemplates: ({ id, counting, limit }: { id: number; counting: Counting; limit: number }): void =>
    void kept.set(id, new TemplateTotals(counting, limit)),
  addToTemplates: ({ id, ...subtotal }: TemplateSubtotal & { id: number }): number =>
    get<TemplateTotals>(id).add(subtotal),
  learnTemplates: ({ id }: { id: number }): ReturnType<TemplateTotals['learn']> =>
    get<TemplateTotals>(id).learn(),
  pageOfTemplates: ({ id, ...wish }: PageWish & { id: number }): TemplatePage =>
    get<TemplateTotals>(id).page(wish),
  startFirsts: ({ id }: { id: number }): void => void kept.set(id, new Firsts()),
  chooseFirsts: ({ id, ...input }: FirstsInput & { id: number }): Float64Array =>
    get<Firsts>(id).choose(input),
  startMerge: ({ id, ...input }: MergeInput & { id: number }): void => void kept.set(id, new Merge(input)),
  nextOfMerge: ({ id }: { id: number }): MergeStep => get<Merge>(id).next(),
  forget: ({ id }: { id: number }): void => void kept.delete(id),
};
