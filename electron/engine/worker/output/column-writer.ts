import { showControls } from '../../../../shared/placeholders';
import { FieldReader, textOf } from '../fields/field-reader';
import { splitterFor } from '../fields/split';
import type { ByteBuilder } from './byte-builder';
import { escapeControls, jsonObject } from './json-writer';
import { listed, type LineBatch } from './line-writers';
import type { Columns } from './style';
import { csvRow, tsvRow } from './table-rows';

/** Some fields of each record, or of each entry of a log. */
export function writeColumns(
  out: ByteBuilder,
  batch: LineBatch,
  columns: Columns,
  placeholders: boolean,
): void {
  const { names, format, caseSensitive, skipsContinuations } = columns;
  const { stamps, entries, access } = batch.block;
  const scheme = access.scheme!;
  const split = splitterFor(scheme);
  const readers = names.map((name) => new FieldReader(scheme, name, caseSensitive));
  for (const ordinal of listed(batch)) {
    batch.onLine?.(ordinal);
    const record = entries.at(ordinal);
    const entry = stamps.entryOf(ordinal);
    const startsEntry = entry > 0 && stamps.starts[entry] === ordinal;
    const isRecord = (): boolean =>
      scheme.kind === 'table'
        ? scheme.headerLine !== undefined
        : scheme.kind !== 'text' && split(textOf(record)) !== undefined;
    if (skipsContinuations && !startsEntry && !isRecord()) continue;
    const values = readers.map((reader) => (reader.read(record) ? textOf(reader.value) : null));
    if (format === 'json') {
      const spell = (at: number): string =>
        readers[at]!.builtIn === '_line' && readers[at]!.isBuiltInFor(record)
          ? values[at]!
          : JSON.stringify(values[at]);
      out.write(`${escapeControls(jsonObject(names.map((name, at) => [name, spell(at)])))}\n`);
    } else if (format === 'csv') out.write(csvRow(values));
    else out.write(placeholders ? `${showControls(tsvRow(values).slice(0, -1))}\n` : tsvRow(values));
  }
}
