// What a stretch of bytes contains. The kernel is compiled with this file too, so it stays plain constants.

export const HAS_NON_ASCII = 1;
export const HAS_ESCAPE = 2;
/** A letter such as U+212A, whose UTF-8 is not as long as that of the letter it folds to. */
export const HAS_ODD_CASE = 4;
/** A terminator with a CR before it, and one without. */
export const HAS_CRLF = 8;
export const HAS_BARE_TERMINATOR = 16;

/** In the signature of one block: 3.1% of its size. */
export const SIGNATURE_BITS = 16384;
