// What the kernel and fields/columns.ts agree on. The kernel is compiled with this file too, so it stays plain constants.

export const SPLIT_JSON = 0;
export const SPLIT_PAIRS = 1;
export const SPLIT_CELLS = 2;
export const SPLIT_WORDS = 3;

// How a splitter reads.
export const FOLDS_CASE = 1;
export const HAS_PREFIX = 2;
export const IN_ARRAY = 4;
export const HAS_BACKSLASH_ESCAPES = 8;
/** It is the one that was used last, so what the kernel has learnt with it holds. */
export const IS_AS_BEFORE = 16;

/** One splitter's fields are the bits of a word. */
export const MAX_SPLIT_FIELDS = 31;

// A cell is the start and the end of a value (u32 each). Where there is none, its start is one of these.
export const CELL_BYTES = 8;
export const CELL_MISSING = 0;
/** The line is malformed. */
export const CELL_UNSPLIT = 1;
/** The line is empty, or only opens or closes an array. */
export const CELL_BLANK = 2;
/** The built-in field of that name stands in. */
export const CELL_BUILT_IN = 3;
/** Left to JavaScript, which knows all of the grammar. */
export const CELL_UNSURE = 4;
export const FIRST_ADDRESS = 5;

// The kinds of value. The first four are measures, in the order in which they win a tie.
export const KIND_NUMBER = 0;
export const KIND_DURATION = 1;
export const KIND_SIZE = 2;
export const KIND_TIME = 3;
export const KIND_TEXT = 4;
/** Such as `-` or `n/a`, which say nothing of what kind a field is. */
export const KIND_PLACEHOLDER = 5;
export const KIND_UNSPLIT = 6;
/** Missing, empty or null. */
export const KIND_NONE = 7;
/** A time that names no zone, as if in UTC. */
export const KIND_WALL = 8;
export const KIND_UNSURE = 9;

// What a test makes of a cell.
export const FAILS = 0;
export const PASSES = 1;
export const UNDECIDED = 2;

// The outcomes of a comparison, as bits; and the test that is none.
export const LESS = 1;
export const EQUAL = 2;
export const GREATER = 4;
export const CONTAINS = 8;

/** Of a table of groups. */
export const SLOT_BYTES = 16;

// A group's statistics of one field (f64 each). LOST is what rounding has taken from the sum.
export const STAT_COUNT = 0;
export const STAT_SUM = 1;
export const STAT_LOST = 2;
export const STAT_MIN = 3;
export const STAT_MAX = 4;
export const STAT_DECIMALS = 5;
export const STAT_WIDTH = 6;

/** Percentiles count values by their sign, their power of ten and their first three digits. */
export const BUCKETS_PER_DECADE = 900;
export const LEAST_DECADE = -300;
export const ZERO_BUCKET = 1048576;
