import { spellFieldValue, withTerm } from '../../shared/query/spell';
import type { Tab } from '../state/tab';

export function filterByValue(
  tab: Tab,
  name: string,
  { value, isCut }: { value: string; isCut?: boolean },
  sign: '' | '-' = '',
): void {
  // Of a value that was cut, only its start can be asked for.
  tab.setFilter(withTerm(tab.state.filter, sign + spellFieldValue(name, isCut ? `${value}\n` : value)));
}
