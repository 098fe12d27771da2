// What the kernel and time/program.ts agree on. The kernel is compiled with this file too, so it stays plain constants.

// The steps of a layout. A step of STEP_LITERAL or more matches the byte that it exceeds that by.
export const STEP_END = 0;
export const STEP_YEAR = 1;
export const STEP_SHORT_YEAR = 2;
export const STEP_MONTH = 3;
export const STEP_MONTH_NAME = 4;
export const STEP_DAY = 5;
export const STEP_DAY_OF_YEAR = 6;
export const STEP_WEEKDAY = 7;
export const STEP_HOUR = 8;
export const STEP_MINUTE = 9;
export const STEP_SECOND = 10;
export const STEP_ANY_SECOND = 11;
export const STEP_FRACTION = 12;
export const STEP_ANY_FRACTION = 13;
/** A whole number of them, which may lack its leading zeros. */
export const STEP_MILLISECONDS = 14;
export const STEP_HALF_DAY = 15;
/** Only one that touches the time, which no message can be mistaken for. */
export const STEP_ANY_OFFSET = 16;
export const STEP_ANY_ZONE = 17;
export const STEP_EPOCH = 18;
export const STEP_SPACES = 19;
export const STEP_LEVEL_LETTER = 20;
/** Goes on at the layout's second place. */
export const STEP_NEXT_PLACE = 21;
/** A whole number of them, to be added to an epoch. */
export const STEP_NANOSECONDS = 22;
export const STEP_LITERAL = 256;

export const PLACE_TEXT = 0;
export const PLACE_JSON = 1;
export const PLACE_PAIR = 2;
export const PLACE_CELL = 3;
/** As a place's opener, which is otherwise never a letter: a word in capitals. */
export const OPENER_CAPITALS = 0x41;
/** How far into a line of text a stamp may start. */
export const MAX_STAMP_OFFSET = 128;

// A stamp's zone is its offset in minutes, or one of these.
export const ZONE_NONE = 30000;
export const ZONE_EPOCH = 30001;
/** A word that is no zone. */
export const ZONE_UNKNOWN = 30002;
export const ZONE_FIRST_NAMED = 2000;
/** A stamp with no year is read as of this one, which has every day. */
export const STAND_IN_YEAR = 2000;

// What is written for each line: the time as if in UTC (f64), its zone (i16), its level and its flags (u8 each), then
// where the stamp and the level start and end in the line (u16 each).
export const RECORD_BYTES = 24;
export const HAS_STAMP = 1;
export const LACKS_YEAR = 2;
/** It would be a stamp with its day and month the other way round. */
export const IS_SWAPPED = 4;
/** The level is a word that a message could have too. */
export const IS_PLAIN_WORD = 8;
export const FOLLOWS_WORDS = 16;

// What a run of records is summed up to (f64 each): the lines of its first and last stamp, how many have one, the
// earliest and latest of the stamps between those two, the lines that are swapped, and the entries of each level.
export const SUM_FIRST_LINE = 0;
export const SUM_LAST_LINE = 1;
export const SUM_STAMPS = 2;
export const SUM_EARLIEST = 3;
export const SUM_LATEST = 4;
export const SUM_SWAPPED = 5;
export const SUM_LEVELS = 6;

// How a rule reads levels.
export const LEVEL_BEFORE_STAMP = 1;
export const LEVEL_LETTERS = 2;
/** Redis's . - * and #. */
export const LEVEL_SIGNS = 4;
/** Also of lines with no stamp. */
export const LEVEL_OF_EVERY_LINE = 8;
/** Neither a label nor a syslog priority counts. */
export const LEVEL_SLOTS_ONLY = 16;
/** How many fields of a header are looked at. */
export const MAX_SLOTS = 10;

// The table of level words: for each, its first eight bytes in lower case, its length, its level and its kind.
export const WORD_BYTES = 16;
export const WORD_SLOTS = 256;
/** Counts where a file's levels stand, but is no label. */
export const WORD_IN_SLOT = 0;
/** A label with a colon or in brackets. */
export const WORD_AS_LABEL = 1;
/** A label also when it is merely in capitals. */
export const WORD_IN_CAPITALS = 2;
/** The numbers that a level key may hold are below this. */
export const SCALE_LENGTH = 64;
