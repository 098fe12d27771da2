import type { Field } from '../../../../shared/fields';

type JsonObject = Record<string, unknown>;

const MAX_DEPTH = 32;
const isContainer = (value: unknown): value is JsonObject => typeof value === 'object' && value !== null;

/** A number of 16 digits would be rounded, and two different ids would become one. */
function quoteLongNumbers(text: string): string {
  return text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.e+-]*/gi, (token) =>
    token[0] !== '"' && /^-?[1-9]\d{15,}$/.test(token) ? `"${token}"` : token,
  );
}

let last: { text: string; object?: JsonObject } = { text: '' };

/** Nothing for a line that is not one object. The last is remembered, since each field asks in turn. */
export function parseObject(text: string): JsonObject | undefined {
  if (text === last.text) return last.object;
  last = { text };
  try {
    if (/^\s*\{/.test(text))
      last.object = JSON.parse(/[:,[]\s*-?\d{16}/.test(text) ? quoteLongNumbers(text) : text) as JsonObject;
  } catch {
    // Malformed.
  }
  return last.object;
}

const asText = (value: unknown): string => (isContainer(value) ? JSON.stringify(value) : String(value));

/** Parsing keeps no places, so the value is looked for behind its key. */
export function placeIn(
  text: string,
  { name, value }: Pick<Field, 'name' | 'value'>,
): Pick<Field, 'start' | 'end'> {
  const key = `${name.slice(name.lastIndexOf('.') + 1)}"`;
  for (let at = text.indexOf(key); at >= 0; at = text.indexOf(key, at + 1)) {
    const gap = /^\s*:\s*"?/.exec(text.slice(at + key.length, at + key.length + 8))?.[0];
    const start = at + key.length + (gap?.length ?? 0);
    if (gap && text.startsWith(value, start)) return { start, end: start + value.length };
  }
  return { start: 0, end: 0 };
}

/** Nested objects give names such as `a.b`. An array stays one value. */
export function flatten(object: JsonObject, prefix = '', depth = 0): Field[] {
  return Object.entries(object).flatMap(([key, value]) => {
    const isNested =
      isContainer(value) && !Array.isArray(value) && depth < MAX_DEPTH && Object.keys(value).length > 0;
    return isNested
      ? flatten(value, `${prefix}${key}.`, depth + 1)
      : [{ name: prefix + key, value: asText(value), start: 0, end: 0 }];
  });
}

/** A dot in the path may also be part of a key. */
export function valueAt(object: JsonObject, path: string, caseSensitive: boolean): string | undefined {
  if (Object.hasOwn(object, path)) return asText(object[path]);
  const wanted = caseSensitive ? path : path.toLowerCase();
  for (const key in object) {
    const name = caseSensitive ? key : key.toLowerCase();
    const value = object[key];
    if (name === wanted) return asText(value);
    const inner =
      wanted[name.length] === '.' && wanted.startsWith(name) && isContainer(value)
        ? valueAt(value, path.slice(name.length + 1), caseSensitive)
        : undefined;
    if (inner !== undefined) return inner;
  }
  return undefined;
}
