export type Value = string | number | null;

const TSV_ESCAPES: Record<string, string> = { '\t': '\\t', '\n': '\\n', '\r': '\\r' };

function tsvCell(cell: Value): string {
  return typeof cell === 'string'
    ? cell.replace(/[\t\n\r]/g, (control) => TSV_ESCAPES[control]!)
    : `${cell ?? ''}`;
}

export function tsvRow(cells: Value[]): string {
  return `${cells.map(tsvCell).join('\t')}\n`;
}

/** An apostrophe keeps a spreadsheet from running text such as `=1+1`. A plain negative number needs none. */
function csvCell(cell: Value): string {
  if (typeof cell !== 'string') return String(cell ?? '');
  const text =
    /^(\s*[=+@\uff1d\uff0b\uff0d\uff20-]|[\t\r])/.test(cell) && !/^-\d+(\.\d+)?$/.test(cell)
      ? `'${cell}`
      : cell;
  return /[",;\t\r\n]|^ | $/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export const csvRow = (cells: Value[]): string => `${cells.map(csvCell).join(',')}\r\n`;
