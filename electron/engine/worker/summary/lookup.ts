import { grammarOf, recordsOf, splitCells } from '../fields/delimited';
import { detectTable } from '../fields/detect-table';
import { sampleOf } from '../fields/sample';

export interface LookupTable {
  names: string[];
  /** By their first cell. Of several with the same, the first counts. */
  rows: Map<string, string[]>;
}

export function parseLookup(text: string): LookupTable {
  const lines = text.split(text.includes('\n') ? /\r?\n/ : '\r');
  const table = detectTable(sampleOf(lines).lines, { header: true }, ',')!;
  const { delimiter, names, leadingLines, hasBackslashEscapes } = table;
  const rows = new Map<string, string[]>();
  for (const record of recordsOf(lines, leadingLines, grammarOf(table))) {
    const cells = splitCells(record.text, delimiter, hasBackslashEscapes);
    if (cells && !rows.has(cells[0]!.value))
      rows.set(
        cells[0]!.value,
        names.map((_, index) => cells[index]?.value ?? ''),
      );
  }
  return { names, rows };
}
