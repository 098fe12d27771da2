import type { View } from '../view';
import { ByTime } from './by-time';
import { EndToEnd } from './end-to-end';
import type { Order } from './order';

export const isMerged = ({ filter, document }: View): boolean =>
  filter.merge === true && document.files.length > 1;

export function orderOf(view: View): Order {
  return isMerged(view) ? new ByTime(view) : new EndToEnd(view);
}
