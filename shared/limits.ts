export const MAX_QUERY_LENGTH = 32_768;
export const MAX_QUERY_TERMS = 1000;
export const MAX_KEYWORDS = 100_000;
/** All keywords of one list together. Keeps the automaton's node numbers within 23 bits. */
export const MAX_KEYWORD_CHARACTERS = 2_000_000;
export const MAX_CONTEXT_LINES = 1_000_000;
export const MAX_SEPARATOR_LENGTH = 64;
export const MAX_ROWS_PER_REQUEST = 1000;
export const MAX_LOCATED_LINES = 4;
/** The most UTF-16 units of one line that a row carries. A longer line is sent a stretch at a time. */
export const ROW_TEXT_LIMIT = 4096;
export const MAP_BINS = 512;
export const MAX_COPY_BYTES = 64 * 1024 * 1024;
/** The most UTF-16 units of a line that the detail pane shows. */
export const DETAIL_LIMIT = 100_000;
export const MAX_BOOKMARKS = 1000;
export const MAX_NOTE_LENGTH = 500;
/** More is no finding, but an extract to save. */
export const MAX_FINDINGS = 5000;
export const MAX_SAVED_FILTERS = 500;
export const MAX_HIGHLIGHTS = 60;
export const MAX_NAME_LENGTH = 200;
export const KEPT_QUERIES = 50;
export const MAX_DISTINCT_VALUES = 20_000_000;
/** Of all the distinct values together, in UTF-8. */
export const MAX_DISTINCT_BYTES = 2_000_000_000;
/** Past this many, the rarest are counted as "other". */
export const MAX_TEMPLATES = 50_000;
export const MAX_AGGREGATES = 16;
export const MAX_LOOKUP_BYTES = 128 * 1024 * 1024;
/** How far an unclosed quote may run before its line counts as malformed. */
export const MAX_RECORD_LINES = 1000;
export const MAX_RECORD_CHARACTERS = 1_000_000;
/** A line of JSON that is nested deeper is malformed. */
export const MAX_JSON_DEPTH = 1000;
/** The rows of a view that are read before it is known how many fit on screen. */
export const FIRST_ROWS = 60;
export const MAX_COLUMNS = 200;
/** The window remembers the index of a file this large. A smaller one tends to stay in the page cache. */
export const REMEMBERED_FROM_BYTES = 4 * 1024 ** 3;
/** From this size, the window keeps a file's signatures for as long as it is open. A smaller one is read in a frame or two. */
export const SIGNED_FROM_BYTES = 128 * 1024 ** 2;

/** Of one archive, with those inside it. Files that are left out do not count. */
export const MAX_MEMBERS = 100_000;
export const MAX_NESTING = 3;
/** A packed file may come to this many bytes, and this many times its own size more. Logs seldom pack by over 50. */
export const UNPACKED_BYTES = 1024 ** 3;
export const UNPACKED_RATIO = 200;
