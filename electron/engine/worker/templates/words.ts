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

const OUTCOMES = new Set(
  (
    'up down on off in out not no ok okay error errors failure success successful successfully warning critical fatal ' +
    'normal timeout start stop begin end open close done lost found full empty ready busy idle active inactive ' +
    'healthy unhealthy online offline available unavailable valid invalid complete broken reset sent shutdown restart ' +
    'fail crash unreachable'
  ).split(' '),
);

/** It says what happened, so lines that differ in it are different news, however many such words there are. */
export function isOutcome(word: string): boolean {
  return OUTCOMES.has(word.toLowerCase()) || /^[a-z]{3,}(?:ed|ing)$/i.test(word);
}

export const isFault = (word: string): boolean => /(?:Exception|Error)$/.test(word);

/** A host, an address, a package or a file; or a word for having none. */
export function looksLikeValue(word: string): boolean {
  return /^(?:null|nil|undefined)$/i.test(word) || (/\w[.@]\w/.test(word) && !isFault(word));
}

export const isTruth = (word: string): boolean => /^(?:true|false)$/i.test(word);
