import { withTerm } from '../../shared/query/spell';
import { showProblem } from '../state/messages';
import type { Tab } from '../state/tab';

/** Of the lines that the filter keeps, leaves those that pass one more term. */
export function narrow(tab: Tab, term: string, filter = tab.state.filter): void {
  if (filter.invert && filter.anyOf.length + filter.noneOf.length > 0)
    showProblem('An inverted keyword list cannot be narrowed. Turn Invert off, or remove the list.');
  else tab.replaceFilter({ ...filter, ...withTerm(filter, term) });
}
