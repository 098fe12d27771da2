import type { Field } from '../../../../shared/fields';

// The grammar of logfmt. kernel/assembly/pairs.ts follows the same rules on bytes.

export interface Pair extends Field {
  /** A key with no `=`, which is taken to be true. It has no position. */
  isBare?: boolean;
}

const quoted = (quote: string): string => String.raw`${quote}([^${quote}\\]*(?:\\.[^${quote}\\]*)*)${quote}`;
const ENDS = String.raw`(?![^ \t])`;
const PAIR = new RegExp(
  String.raw`(?<![^ \t])(?:(?:([^ \t="]+)|${quoted('"')})=(?:${quoted('"')}${ENDS}|${quoted("'")}${ENDS}|([^ \t]*))|([A-Za-z_][\w.-]*)${ENDS})`,
  'gs',
);
const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t', '\\': '\\' };

function unescape(text: string, quote: string): string {
  return text.replace(/\\(u[\dA-Fa-f]{4}|.)/gs, (whole, code: string) =>
    code.length > 1
      ? String.fromCharCode(parseInt(code.slice(1), 16))
      : code === quote
        ? quote
        : (ESCAPES[code] ?? whole),
  );
}

/** Nothing for a line with no pair. Words before the first are a header, such as a time and a level, and no keys. */
export function splitLogfmt(text: string): Pair[] | undefined {
  const pairs: Pair[] = [];
  for (const {
    0: whole,
    1: key,
    2: quotedKey,
    3: double,
    4: single,
    5: plain,
    6: bare,
    index,
  } of text.matchAll(PAIR)) {
    const end = index + whole.length;
    const name = bare ?? key ?? unescape(quotedKey!, '"');
    const inQuotes = double ?? single;
    if (plain !== undefined) pairs.push({ name, value: plain, start: end - plain.length, end });
    else if (inQuotes !== undefined)
      pairs.push({
        name,
        value: unescape(inQuotes, whole.at(-1)!),
        start: end - 1 - inQuotes.length,
        end: end - 1,
      });
    else if (pairs.length > 0) pairs.push({ name, value: 'true', start: index, end, isBare: true });
  }
  // A word in a message that lacks its quotes must not stand for a key that the line has.
  const names = new Set(pairs.flatMap(({ name, isBare }) => (isBare ? [] : name)));
  const kept = pairs.filter(({ name, isBare }) => !isBare || (!names.has(name) && names.add(name)));
  return kept.length > 0 ? kept : undefined;
}
