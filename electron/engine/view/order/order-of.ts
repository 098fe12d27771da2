import type { View } from '../view';
import { ByField } from './by-field';
import { ByTime } from './by-time';
import { EndToEnd } from './end-to-end';
import type { Order } from './order';

export const isMerged = ({ filter, document }: View): boolean =>
  filter.merge === true && !filter.sort && document.files.length > 1;

export function orderOf(view: View): Order {
  if (view.filter.sort) return new ByField(view);
  return isMerged(view) ? new ByTime(view) : new EndToEnd(view);
}

/** How many rows stand after all those that have time, if any have. New lines of the logs come before them. */
export function untimedRowsOf(view: View): number {
  const untimed = isMerged(view)
    ? view.document.files.filter((file) => view.time!.indexOf(file)?.hasTime === false)
    : [];
  const rows = untimed.reduce((sum, file) => sum + view.countedIn(file).rows.total, 0);
  return rows < view.totals().rows ? rows : 0;
}
