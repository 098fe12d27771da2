import { LEVELS } from '../../../../shared/time/levels';
import { formatTime, type Zone } from '../../../../shared/time/zone';
import { indexOfName, type Scheme } from './scheme';

// The fields that every line has, whatever its format.

const BUILT_IN_FIELDS = ['_file', '_line', '_time', '_level'] as const;
export type BuiltIn = (typeof BUILT_IN_FIELDS)[number];

/** What is known of a block's lines beyond their text. */
export interface LineFacts {
  readonly path: string;
  readonly firstLine: number;
  readonly clock: Zone;
  /** Of the line's entry. NaN for none. */
  timeOf(ordinal: number): number;
  levelOf(ordinal: number): number;
}

/** What a name would stand for in plain text, which has no names of its own. */
export function builtInNamed(name: string): BuiltIn | undefined {
  return BUILT_IN_FIELDS.find((each) => each === name.toLowerCase() || each === `_${name.toLowerCase()}`);
}

/** In JSON and logfmt, a record may still have a field of that name, which wins. */
export function builtInOf(
  { kind, names }: Scheme,
  name: string,
  caseSensitive: boolean,
): BuiltIn | undefined {
  const isOwn = (kind === 'table' || kind === 'pattern') && indexOfName(names, name, caseSensitive) >= 0;
  return !isOwn && (kind === 'text' || name.startsWith('_')) ? builtInNamed(name) : undefined;
}

export function valueOfBuiltIn(name: BuiltIn, facts: LineFacts, ordinal: number): string | undefined {
  if (name === '_file') return facts.path;
  if (name === '_line') return String(facts.firstLine + ordinal + 1);
  if (name === '_level') return LEVELS[facts.levelOf(ordinal)];
  const time = facts.timeOf(ordinal);
  return Number.isNaN(time) ? undefined : formatTime(time, facts.clock);
}
