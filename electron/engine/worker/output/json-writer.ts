import { CONTROL_CHARACTERS } from '../../../../shared/placeholders';
import { textOf } from '../fields/field-reader';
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

/** An object a line. A malformed record stays visible, as `_raw`. */
export function writeJson(out: ByteBuilder, batch: LineBatch): void {
  const { entries, access } = batch.block;
  const scheme = access.scheme!;
  const split = splitterFor(scheme);
  const toJson = (text: string): string => {
    if (scheme.kind === 'jsonl' && parseRecord(text)) return text.trim();
    const fields = split(text)?.filter((field) => field !== undefined) ?? [{ name: '_raw', value: text }];
    return jsonObject(fields.map(({ name, value }) => [name, JSON.stringify(value)]));
  };
  for (const ordinal of listed(batch)) {
    batch.onLine?.(ordinal);
    const text = textOf(entries.at(ordinal));
    if (text.trim() !== '') out.write(`${escapeControls(toJson(text))}\n`);
  }
}
