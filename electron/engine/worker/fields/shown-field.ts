import type { Field } from '../../../../shared/fields';
import type { Mark, ShownField } from '../../../../shared/rows';
import { stripEscapes } from '../text/ansi';

interface MarkedText {
  text: string;
  marks: Mark[];
}

/** Where escapes make a value differ from its text, a mark goes to the same occurrence of its letters. */
function marksWithin(shown: string, { start, end }: Field, { text, marks }: MarkedText): Mark[] {
  const written = text.slice(start, end);
  const found: Mark[] = [];
  for (const { term, ...mark } of marks) {
    const [from, to] = [Math.max(start, mark.start) - start, Math.min(end, mark.end) - start];
    if (from >= to) continue;
    if (to - from === written.length) return shown ? [{ start: 0, end: shown.length, term }] : [];
    const letters = written.slice(from, to);
    let at = from;
    if (!written.startsWith(shown)) {
      const before = shown.split(letters, written.slice(0, from).split(letters).length).join(letters).length;
      at = shown.startsWith(letters, before) ? before : shown.length;
    }
    if (at < shown.length && at >= (found.at(-1)?.end ?? 0))
      found.push({ start: at, end: Math.min(shown.length, at + letters.length), term });
  }
  return found;
}

/** A field of a record, cut to a limit, as clean text and with the record's marks. */
export function showField(field: Field, record: MarkedText, limit: number, rawEscapes: boolean): ShownField {
  const { name, start, end } = field;
  const value = field.value.slice(0, limit);
  const shown = (rawEscapes ? value : stripEscapes(value)).replace(/\r?\n$/, '');
  const marks = marksWithin(shown, field, record);
  return {
    name,
    value,
    start,
    end,
    ...(field.value.length > limit && { isCut: true }),
    ...(shown !== value && { shown }),
    ...(marks.length > 0 && { marks }),
  };
}
