import { levelNamed } from '../../../../shared/time/levels';

// A line's header runs through its stamp and a few fields after it, such as a level, a thread and a logger.

const MAX_FIELDS = 8;
const HEADER_SHARE = 0.9;
/** What closes the stamp. */
const AFTER_STAMP = /[\])"':,|]*[ \t]*/y;
const FIELD =
  /(?:\[(?:[^[\]]{0,200}(?:\[[^\]]{0,40}\])?){0,2}\]:?|\([^()]{0,100}\):?(?=\s)|\||[^\s|]+)[ \t]*/y;
const DIVIDER = /^(?:[-|:>]{1,3}|[–—])$/;

interface HeaderField {
  end: number;
  /** A level, a group in brackets, `name:` or a divider. A header does not end with anything else. */
  mayBeLast: boolean;
}

const isLevel = (field: string): boolean =>
  (levelNamed(field.replace(/^\W+|\W+$/g, '')) ?? 'none') !== 'none' &&
  !/^[a-z]+:$|^[A-Z][a-z]+$/.test(field);

/** As far as they could be a header's. */
function fieldsAfter(line: string, stampEnd: number, most: number): { start: number; fields: HeaderField[] } {
  AFTER_STAMP.lastIndex = stampEnd;
  const start = stampEnd > 0 && AFTER_STAMP.test(line) ? AFTER_STAMP.lastIndex : 0;
  const fields: HeaderField[] = [];
  let [hasLevel, hasName, followsWord] = [false, false, false];
  for (FIELD.lastIndex = start; fields.length < most;) {
    const field = FIELD.exec(line)?.[0].trimEnd();
    if (!field) break;
    const isFirstLevel: boolean = !hasLevel && (isLevel(field) || /^[VDIWEF]$/.test(field));
    const isDivider = DIVIDER.test(field);
    // A name with its colon, or a plain word after the level, may well be where the message has begun.
    if ((hasName && !isFirstLevel) || (followsWord && !isDivider)) break;
    hasName ||= !isFirstLevel && (field.endsWith(':') || (hasLevel && field === '-' && followsWord));
    followsWord = hasLevel && /^\p{L}+$/u.test(field);
    hasLevel ||= isFirstLevel;
    fields.push({ end: FIELD.lastIndex, mayBeLast: isFirstLevel || isDivider || /^[[(]|[:\]]$/.test(field) });
  }
  return { start, fields };
}

/** How many fields a file's headers have after the stamp: up to the last that nearly all the lines agree on. */
export function headerFieldsOf(lines: { line: string; stampEnd: number }[]): number {
  const all = lines.map(({ line, stampEnd }) => fieldsAfter(line, stampEnd, MAX_FIELDS).fields);
  const agreeing = (count: number): number => all.filter((fields) => fields[count - 1]?.mayBeLast).length;
  let count = all.length > 0 ? MAX_FIELDS : 0;
  while (count > 0 && agreeing(count) < HEADER_SHARE * all.length) count--;
  return count;
}

export function headerLengthOf(line: string, stampEnd: number, headerFields: number): number {
  const { start, fields } = fieldsAfter(line, stampEnd, headerFields);
  return fields.findLast(({ mayBeLast }) => mayBeLast)?.end ?? start;
}

/** The kernel's offsets are in bytes. */
export function unitsBefore(line: string, bytes: number): number {
  return Buffer.from(line.slice(0, bytes)).toString('utf8', 0, bytes).length;
}
