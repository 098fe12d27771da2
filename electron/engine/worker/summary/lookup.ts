import { recordsOf, splitCells } from '../fields/delimited';
import { detectTable } from '../fields/detect-table';

const SAMPLE_LINES = 200;

export interface LookupTable {
  names: string[];
  /** By their first cell. Of several with the same, the first counts. */
  rows: Map<string, string[]>;
}

export function parseLookup(text: string): LookupTable {
  const lines = text.split(text.includes('\n') ? /\r?\n/ : '\r');
  const { delimiter, names, leadingLines } = detectTable(
    lines.slice(0, SAMPLE_LINES),
    { header: true },
    ',',
  )!;
  const rows = new Map<string, string[]>();
  for (const record of recordsOf(lines, leadingLines, { delimiter, columns: names.length })) {
    const cells = splitCells(record.text, delimiter);
    if (cells && !rows.has(cells[0]!.value))
      rows.set(
        cells[0]!.value,
        names.map((_, index) => cells[index]?.value ?? ''),
      );
  }
  return { names, rows };
}
