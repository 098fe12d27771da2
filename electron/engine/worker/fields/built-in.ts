import { LEVELS } from '../../../../shared/time/levels';
import { formatTime, type Zone } from '../../../../shared/time/zone';
import { indexOfName, type Scheme } from './scheme';

// The fields that every line has, whatever its format.

const BUILT_IN_FIELDS = ['_file', '_line', '_time', '_level', '_message', '_template'] as const;
export type BuiltIn = (typeof BUILT_IN_FIELDS)[number];

/** What is known of a block's lines beyond their text. */
export interface LineFacts {
  readonly path: string;
  readonly firstLine: number;
  readonly clock: Zone;
  /** Of the line's entry. NaN for none. */
  timeOf(ordinal: number): number;
  levelOf(ordinal: number): number;
  /** Where the line's message starts in its text. */
  headerLengthOf(ordinal: number, text: string): number;
  /** With a `part`, the text at that varying part of it. Reading them may move the kernel's memory, and so comes first. */
  templateOf(ordinal: number, part?: number): string | undefined;
  readTemplates(): void;
}

/** `_template.2` is the text at a template's second varying part. */
export function partNamed(name: string): number | undefined {
  const number = /^_?template\.([1-9]\d{0,2})$/i.exec(name)?.[1];
  return number === undefined ? undefined : Number(number);
}

/** What a name would stand for in plain text, which has no names of its own. */
export function builtInNamed(name: string): BuiltIn | undefined {
  if (partNamed(name) !== undefined) return '_template';
  return BUILT_IN_FIELDS.find((each) => each === name.toLowerCase() || each === `_${name.toLowerCase()}`);
}

/** In JSON and logfmt, a record may still have a field of that name, which wins. */
export function builtInOf(scheme: Scheme, name: string, caseSensitive: boolean): BuiltIn | undefined {
  const { kind, names, hasWords } = scheme;
  const isShort = !name.startsWith('_');
  const isOwn =
    (isShort || kind === 'table' || kind === 'pattern') && indexOfName(names, name, caseSensitive) >= 0;
  return !isOwn && (kind === 'text' || hasWords || !isShort) ? builtInNamed(name) : undefined;
}

/** The likeliest first. */
export const MESSAGE_KEYS: string[] = [
  ...['_message', 'message', 'msg', 'Message', 'MESSAGE', '@message', '@m', '@mt', 'short_message', '_msg'],
  ...[
    'textPayload',
    'jsonPayload.message',
    'fields.message',
    'record.message',
    'log',
    'event',
    'text',
    'body',
  ],
];

export function messageKeyOf({ names }: Scheme): string | undefined {
  return names[MESSAGE_KEYS.map((key) => indexOfName(names, key, false)).find((index) => index >= 0) ?? -1];
}

/** Of those that need nothing of the line's text. */
export function valueOfBuiltIn(
  name: BuiltIn,
  facts: LineFacts,
  ordinal: number,
  part?: number,
): string | undefined {
  if (name === '_template') return facts.templateOf(ordinal, part);
  if (name === '_file') return facts.path;
  if (name === '_line') return String(facts.firstLine + ordinal + 1);
  if (name === '_level') return LEVELS[facts.levelOf(ordinal)];
  const time = facts.timeOf(ordinal);
  return Number.isNaN(time) ? undefined : formatTime(time, facts.clock);
}
