// What the kernel and templates/ agree on. The kernel is compiled with this file too, so it stays plain constants.

/** Stands in a skeleton for a word that has been masked. */
export const MASKED = 1;
/** A skeleton starts with one of these, for a line or for a record's message. */
export const OF_LINE = 2;
export const OF_MESSAGE = 3;
/** A longer skeleton is cut, and ends as if with a masked word. */
export const SKELETON_BYTES = 600;
/** Zeros fill a skeleton up to a multiple of this. */
export const SKELETON_STEP = 32;
/** What the kernel may write past a skeleton's end. */
export const SKELETON_SLACK = 128;
/** With ASCII's letters and digits, what words are made of. */
export const WORD_SIGNS = '_-./\\$+*#%~@^';

// What is known of a skeleton's entries (f64 each). A count for each bar of a plot may follow.
export const FACT_COUNT = 0;
export const FACT_LEVEL = 1;
export const FACT_FIRST = 2;
export const FACT_LAST = 3;
export const FACT_INSIDE = 4;
export const FACT_OUTSIDE = 5;
/** The entry of this block that is its earliest so far, plus one. */
export const FACT_EXAMPLE = 6;
export const FACT_BARS = 7;
