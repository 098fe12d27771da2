import { CONTROL_CHARACTERS } from '../../../../shared/placeholders';
import { textOf } from '../fields/entry-ref';
import { parseRecord } from '../fields/json';
import { splitterFor } from '../fields/split';
import type { ByteBuilder } from './byte-builder';
import { listed, type LineBatch } from './line-writers';

/** The same JSON, with no character left in it that a terminal would act on. */
export function escapeControls(json: string): string {
  return json.replace(CONTROL_CHARACTERS, (control) =>
    control < ' ' ? ' ' : `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** Written by hand, since an object would put names such as "2" first. */
export function jsonObject(entries: [name: string, json: string][]): string {
  return `{${entries.map(([name, json]) => `${JSON.stringify(name)}:${json}`).join(',')}}`;
}

/** Python's own numbers are not JSON, and become strings. */
function withoutNaN(json: string): string {
  const quote = (token: string): string => (token[0] === '"' ? token : `"${token}"`);
  return /NaN|Infinity/.test(json) ? json.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|NaN|-?Infinity/g, quote) : json;
}

/** An object a line. A malformed record stays visible, as `_raw`. */
export function writeJson(out: ByteBuilder, batch: LineBatch): void {
  const { entries, access } = batch.block;
  const scheme = access.scheme!;
  const split = splitterFor(scheme.hasWords ? { kind: 'text', names: [] } : scheme);
  const toJson = (text: string): string => {
    const record = scheme.kind === 'jsonl' && !scheme.hasWords && parseRecord(text, scheme.wrap);
    if (record) return withoutNaN(text.slice(record.start, record.end));
    const fields = split(text)?.filter((field) => field !== undefined) ?? [{ name: '_raw', value: text }];
    return jsonObject(fields.map(({ name, value }) => [name, JSON.stringify(value)]));
  };
  for (const ordinal of listed(batch)) {
    batch.onLine?.(ordinal);
    const text = textOf(entries.at(ordinal));
    const isBracket =
      scheme.kind === 'jsonl' && scheme.wrap === 'array' && !scheme.hasWords && /^[\s[\],]*$/.test(text);
    if (text.trim() !== '' && !isBracket) out.write(`${escapeControls(toJson(text))}\n`);
  }
}
