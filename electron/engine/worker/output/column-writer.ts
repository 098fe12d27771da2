import { showControls } from '../../../../shared/placeholders';
import type { Block } from '../block/block';
import { Columns } from '../fields/columns';
import { textOf } from '../fields/entry-ref';
import { sharedSplitter } from '../fields/field-reader';
import type { ByteBuilder } from './byte-builder';
import { escapeControls, jsonObject } from './json-writer';
import { listed, type LineBatch } from './line-writers';
import type { ColumnStyle } from './style';
import { csvRow, tsvRow } from './table-rows';

/** A line that only goes on from its entry's first, and has no fields of its own. */
export function isContinuation(block: Block, ordinal: number): boolean {
  const { scheme, times } = block.access;
  const entry = times && block.stamps.entryOf(ordinal);
  if (entry === undefined || (entry > 0 && block.stamps.starts[entry] === ordinal)) return false;
  if (scheme!.kind === 'table') return scheme!.headerLine === undefined;
  return scheme!.kind === 'text' || !sharedSplitter(scheme!)(textOf(block.entries.at(ordinal)));
}

/** Some fields of each record, or of each entry of a log. */
export function writeColumns(
  out: ByteBuilder,
  batch: LineBatch,
  style: ColumnStyle,
  placeholders: boolean,
): void {
  const { names, format, caseSensitive, skipsContinuations } = style;
  const { entries, access } = batch.block;
  const scheme = access.scheme!;
  const ordinals = listed(batch);
  const columns = new Columns(
    scheme,
    names.map((name) => ({ name })),
    caseSensitive,
  ).read(entries.list(ordinals));
  for (const [index, ordinal] of ordinals.entries()) {
    batch.onLine?.(ordinal);
    if (skipsContinuations && isContinuation(batch.block, ordinal)) continue;
    const values = names.map((_, field) => columns.textOf(field, index) ?? null);
    if (format === 'json') {
      const spell = (at: number): string =>
        columns.readers[at]!.builtIn === '_line' &&
        typeof columns.readers[at]!.fieldIn(textOf(entries.at(ordinal))) !== 'object'
          ? values[at]!
          : JSON.stringify(values[at]);
      out.write(`${escapeControls(jsonObject(names.map((name, at) => [name, spell(at)])))}\n`);
    } else if (format === 'csv') out.write(csvRow(values));
    else out.write(placeholders ? `${showControls(tsvRow(values).slice(0, -1))}\n` : tsvRow(values));
  }
}
