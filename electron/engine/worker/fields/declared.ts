import { heap } from '../kernel/kernel';
import type { PlainText } from '../text/plain-text';
import type { FieldOptions } from '../../../../shared/fields';
import { splitCells } from './delimited';
import { decimalIn } from './detect-table';
import { shareOf } from './sample';
import { namesFrom, type Doubt, type Pattern, type Table } from './scheme';

// Logs that name their fields in a comment: Zeek's, and the W3C format of IIS, CloudFront and Exchange.

const DECLARATION = /^#(?:fields:[ \t]*|fields(?=\W))/i;

function zeekSeparatorIn(preamble: string[]): string {
  const written = preamble.find((line) => line.startsWith('#separator '))?.slice('#separator '.length);
  const code = /^\\x([\da-f]{2})$/i.exec(written ?? '')?.[1];
  return code ? String.fromCharCode(parseInt(code, 16)) : written?.length === 1 ? written : '\t';
}

function changeIn(lines: string[], at: number): Doubt[] | undefined {
  const line = lines.findIndex(
    (each, index) => index > at && DECLARATION.test(each) && each.trim() !== lines[at]!.trim(),
  );
  const text = `line ${line + 1} declares other fields than line ${at + 1}, whose names are used throughout`;
  return line < 0 ? undefined : [{ kind: 'field', text }];
}

export function detectDeclared(lines: string[], options: FieldOptions): Table | undefined {
  const isRow = (line: string): boolean => line.trim() !== '' && !line.startsWith('#');
  const first = lines.findIndex(isRow);
  const preamble = first < 0 ? lines : lines.slice(0, first);
  const at = preamble.findLastIndex((line) => DECLARATION.test(line));
  if (at < 0) return undefined;
  const rows = lines.filter(isRow);
  const list = lines[at]!.replace(DECLARATION, '');
  const isZeek = lines[at]![7] !== ':';
  const separator = isZeek
    ? zeekSeparatorIn(preamble)
    : ([...'\t,'].find((sign) => list.includes(sign)) ?? ' ');
  if (isZeek && !list.startsWith(separator)) return undefined;
  const cells = (isZeek ? list.slice(1) : list).trim().split(separator === ' ' ? / +/ : separator);
  const delimiter = !isZeek && shareOf(rows, (row) => row.includes('\t')) > 0.5 ? '\t' : separator;
  const given = options.delimiter ?? (options.format === 'tsv' ? '\t' : options.format && ',');
  if ((given ?? delimiter) !== delimiter || options.header === false) return undefined;
  const split = rows.map((row) => splitCells(row.trimEnd(), delimiter)?.map(({ value }) => value) ?? []);
  // A comment may describe the fields in its own words, above an ordinary header.
  const names = cells.map((cell) => cell.trim());
  const fits = split.length === 0 || split.some((row) => row.length === names.length);
  if (!fits || split[0]?.join().toLowerCase() === names.join().toLowerCase()) return undefined;
  const doubts = changeIn(lines, at);
  return {
    kind: 'table',
    label: isZeek ? 'Zeek log' : 'W3C log',
    delimiter,
    names: namesFrom(names),
    // An export needs the whole preamble to be such a log again.
    headerLine: 0,
    leadingLines: preamble.length,
    comment: '#',
    decimal: options.decimal ?? (delimiter === ' ' ? undefined : decimalIn(split)),
    doubts,
    declaration: doubts ? undefined : lines[at]!.trim(),
  };
}

/** The same names on a file that is read by lines, so that its comments keep their words. */
export function asPattern({ label, delimiter, names, comment, doubts, declaration }: Table): Pattern {
  return {
    kind: 'pattern',
    label,
    source: '^(?!#)',
    names,
    tail: { columns: names, delimiter },
    comment,
    doubts,
    declaration,
  };
}

/** A line of some text that declares other fields than the top of its file did. */
export function otherDeclarationIn(
  { start, end, terminator }: PlainText,
  declaration: string,
): string | undefined {
  const bytes = heap.bytes.subarray(start, end);
  const word = declaration.slice(0, '#fields'.length);
  for (let at = bytes.indexOf(word); at >= 0; at = bytes.indexOf(word, at + 1)) {
    if (at > 0 && bytes[at - 1] !== terminator) continue;
    const line = bytes.toString('utf8', at, bytes.indexOf(terminator, at)).trim();
    // The last line of a growing file may be half written.
    if (!declaration.startsWith(line)) return line;
  }
  return undefined;
}
