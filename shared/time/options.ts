import type { Zone } from './zone';

export const DATE_ORDERS = ['dmy', 'mdy', 'ymd'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

/** As a format, says that a file has no time. */
export const NO_TIME = 'none';

/** How time is read. What is left out is detected. */
export interface TimeOptions {
  /** The view's clock. */
  zone?: Zone;
  /** For the stamps of some files that have no zone of their own. The last that fits counts. */
  zones?: { glob: string; zone: Zone }[];
  /** In strftime's letters. */
  format?: string;
  field?: string;
  /** Of the last entry, where stamps have none. */
  year?: number;
  dateOrder?: DateOrder;
}
