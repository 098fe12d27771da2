import type { Zone } from '../../../../shared/time/zone';

/** Where a value stands in a line. */
export type Place =
  | {
      kind: 'text';
      /** The character before the stamp, or none at the start of the line. */
      anchor: string;
      /** What parts the words before it, and how many of those there may be. */
      divider: string;
      least: number;
      most: number;
      /** The line's first character, if that never varies; or the kernel's `OPENER_CAPITALS`. */
      opener?: string;
    }
  | { kind: 'json'; path: string[] }
  | { kind: 'pair'; key: string }
  | { kind: 'cell'; index: number; delimiter: string };

export const LINE_START: Place = { kind: 'text', anchor: '', divider: ' ', least: 0, most: 0 };

/** One way in which a file writes its stamps. */
export interface StampLayout {
  /** In strftime's letters; see format.ts. */
  format: string;
  place: Place;
  /** Of the clock time, where it stands apart from the date. */
  secondPlace?: Place;
  /** A comma parts cells here, and starts no fraction. */
  hasCommas?: boolean;
}

export type LevelScale = 'bunyan' | 'syslog' | 'python';

export interface LevelKey {
  place: Place;
  /** For levels that are numbers. */
  scale?: LevelScale;
  /** The value is a message, which may begin with a header or a label. */
  isMessage?: boolean;
}

/** Where one file's stamps and levels are. It is chosen once, and then tried on every line. */
export interface StampRule {
  /** The first that fits a line counts. With none, the file has no time. */
  layouts: StampLayout[];
  keys: LevelKey[];
  /** The field of the header that holds the level, or -1; and a bit for each that sometimes does. */
  slot: number;
  otherSlots: number;
  /** The LEVEL_ flags of kernel/stamp-codes.ts. */
  how: number;
  /** Of an entry that names none. */
  usualLevel: number;
  /** How many fields after the stamp belong to the header, and not to the message. */
  headerFields?: number;
  /** The header's shape when the file was first judged. Its templates go by that, however it grows. */
  firstHeader?: string;
  /** The rule is tried on this group of a pattern, and not on the line. */
  group?: { source: string; name: string };
}

export function ruleWith(parts: Partial<StampRule>): StampRule {
  return { layouts: [], keys: [], slot: -1, otherSlots: 0, how: 0, usualLevel: 0, ...parts };
}

export const headerOf = ({ firstHeader, slot, headerFields }: StampRule): string =>
  firstHeader ?? `${slot} ${headerFields}`;

export const formatsOf = ({ layouts }: StampRule): string =>
  JSON.stringify(layouts.map(({ format }) => format).sort());

/** All that is needed to give a file's lines their times and levels. */
export interface TimeReading {
  rule: StampRule;
  /** Of stamps that name none. */
  zone: Zone;
  /** Of the first stamp, if it names none. */
  firstYear: number;
  /** The first stamp is a lone one that is far out of order. */
  startsAstray: boolean;
}
