import { MASKED, WORD_SIGNS } from '../kernel/skeleton-codes';

// What a word's spelling says of whether it is a value or a part of what the program says.

/** In a skeleton or a draft, what varies. */
export const SLOT = String.fromCharCode(MASKED);
export const SIGNS = WORD_SIGNS.replace(/[\\^/-]/g, '\\$&');

const DAY = '(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun)';
const MONTH = '(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)';
/** Values that have no digit: the names in a date, a query string, hexadecimal letters, and our own sign for a slot. */
export const SPELLED_VALUES = new RegExp(
  [
    `\\b(?:${DAY},? (?:${SLOT} )?)?${MONTH}(?= ${SLOT})`,
    `(?<=${SLOT})\\?[^ "']+`,
    `(?<![\\w${SIGNS}])(?:[a-f]{8,}|[A-F]{8,})(?![\\w${SIGNS}])`,
    '<\\*>',
  ].join('|'),
  'g',
);

/** After a number, these change with its size. */
export const UNIT =
  /^(?:[kKMGTP]i?[Bb]|B|bytes?|[nuµm]?s|m?secs?|(?:milli)?seconds?|mins?|minutes?|h|hours?|days?|[AP]M|UTC|GMT|[A-Z]{1,2}[SD]T)$/;

const wordsOf = (text: string): Set<string> => new Set(text.split(' '));

/** These are outcomes only at the end of a phrase. */
const PARTICLES = wordsOf('up down on off in out');
const OUTCOMES = wordsOf(
  'not no ok okay error errors fail failed failure failing success successful successfully succeeded passed warning critical ' +
    'fatal normal timeout start started starting stop stopped stopping paused resumed running begin end finished completed ' +
    'complete done open opened close closed lost found full empty ready busy idle active inactive healthy unhealthy online ' +
    'offline available unavailable valid invalid broken reset sent shutdown restart restarted crash crashed killed aborted ' +
    'cancelled canceled skipped accepted granted denied refused rejected created deleted expired connected disconnected ' +
    'unreachable alive dead',
);

/** It says what happened, so lines that differ in it are different news, however many other words stand in its place. */
export function isOutcome(word: string): boolean {
  const pieces = word.toLowerCase().match(/[a-z]+/g) ?? [];
  const last = pieces.at(-1) ?? '';
  // The end of a name such as payment.failed says what it is, unless it is a host's or a file's.
  if (/\.(?:in|out|no|up|online)$/.test(word)) return false;
  return PARTICLES.has(last) || (word.includes(' ') ? pieces : [last]).some((piece) => OUTCOMES.has(piece));
}

/** Likely an outcome too, unless it stands among many names. */
export const isParticiple = (word: string): boolean => /^[a-z]{3,}(?:ed|ing)$/i.test(word);

export const isFault = (word: string): boolean => /(?:Exception|Error)$/.test(word);

/** A host, an address, a package or a file; or a word for having none. */
export function looksLikeValue(word: string): boolean {
  return /^(?:null|nil|undefined)$/i.test(word) || (/\w[.@]\w/.test(word) && !isFault(word));
}

export const isTruth = (word: string): boolean => /^(?:true|false)$/i.test(word);
