import type { Field } from '../../../../shared/fields';
import { parseHeld, spell, type JsonValue } from './json';

// The fields of a record of JSON.

const MAX_NAME_DEPTH = 32;

function fieldOf(name: string, value: JsonValue): Field {
  const quote = Number(value.isString ?? false);
  return { name, value: value.text ?? spell(value), start: value.start + quote, end: value.end - quote };
}

/** Nested objects give names such as `a.b`. An array stays one value. */
export function flatten({ members }: JsonValue, prefix = '', depth = 0): Field[] {
  return [...members!].flatMap(([key, value]) =>
    value.members?.size && !value.isArray && depth < MAX_NAME_DEPTH
      ? flatten(value, `${prefix}${key}.`, depth + 1)
      : fieldOf(prefix + key, value),
  );
}

export const PREFIX_FIELD = '_prefix';

/** What stands before a record on its line, such as a service's name. */
export function prefixOf(text: string, { start }: JsonValue): Field | undefined {
  const value = text.slice(0, start).replace(/[\s|]+$/, '');
  return value === '' ? undefined : { name: PREFIX_FIELD, value, start: 0, end: value.length };
}

/** A path within the JSON that a field holds as text. Its place is that of the whole field. */
export function fieldWithin(holder: Field, path: string, caseSensitive: boolean): Field | undefined {
  const held = parseHeld(holder.value);
  const inner = held && fieldAt(held, path, caseSensitive);
  return inner && { ...holder, value: inner.value };
}

/** A dot in the path may also be part of a key. */
export function fieldAt({ members }: JsonValue, path: string, caseSensitive: boolean): Field | undefined {
  if (members!.has(path)) return fieldOf(path, members!.get(path)!);
  const wanted = caseSensitive ? path : path.toLowerCase();
  for (const [key, value] of members!) {
    const name = caseSensitive ? key : key.toLowerCase();
    if (name === wanted) return fieldOf(path, value);
    if (wanted[name.length] !== '.' || !wanted.startsWith(name)) continue;
    const rest = path.slice(name.length + 1);
    const inner = value.members
      ? fieldAt(value, rest, caseSensitive)
      : fieldWithin(fieldOf(key, value), rest, caseSensitive);
    if (inner) return inner;
  }
  return undefined;
}
