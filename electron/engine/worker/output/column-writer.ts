import { showControls } from '../../../../shared/placeholders';
import { Columns } from '../fields/columns';
import { textOf } from '../fields/entry-ref';
import { splitterFor } from '../fields/split';
import type { ByteBuilder } from './byte-builder';
import { escapeControls, jsonObject } from './json-writer';
import { listed, type LineBatch } from './line-writers';
import type { ColumnStyle } from './style';
import { csvRow, tsvRow } from './table-rows';

/** Some fields of each record, or of each entry of a log. */
export function writeColumns(
  out: ByteBuilder,
  batch: LineBatch,
  style: ColumnStyle,
  placeholders: boolean,
): void {
  const { names, format, caseSensitive, skipsContinuations } = style;
  const { entries, access } = batch.block;
  const stamps = access.times && batch.block.stamps;
  const scheme = access.scheme!;
  const split = splitterFor(scheme);
  const ordinals = listed(batch);
  const columns = new Columns(
    scheme,
    names.map((name) => ({ name })),
    caseSensitive,
  ).read(entries.list(ordinals));
  for (const [index, ordinal] of ordinals.entries()) {
    batch.onLine?.(ordinal);
    const record = entries.at(ordinal);
    const entry = stamps?.entryOf(ordinal);
    const startsEntry = !stamps || (entry! > 0 && stamps.starts[entry!] === ordinal);
    const isRecord = (): boolean =>
      scheme.kind === 'table'
        ? scheme.headerLine !== undefined
        : scheme.kind !== 'text' && split(textOf(record)) !== undefined;
    if (skipsContinuations && !startsEntry && !isRecord()) continue;
    const values = names.map((_, field) => columns.textOf(field, index) ?? null);
    if (format === 'json') {
      const spell = (at: number): string =>
        columns.readers[at]!.builtIn === '_line' &&
        typeof columns.readers[at]!.fieldIn(textOf(record)) !== 'object'
          ? values[at]!
          : JSON.stringify(values[at]);
      out.write(`${escapeControls(jsonObject(names.map((name, at) => [name, spell(at)])))}\n`);
    } else if (format === 'csv') out.write(csvRow(values));
    else out.write(placeholders ? `${showControls(tsvRow(values).slice(0, -1))}\n` : tsvRow(values));
  }
}
