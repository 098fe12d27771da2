import type { FieldOptions } from '../../../shared/fields';
import { linesFrom } from '../block/lines-from';
import { withReading } from '../block/reading';
import { detectScheme } from '../fields/detect';
import type { Scheme } from '../fields/scheme';
import type { Source } from '../source/source';

const SAMPLE_LINES = 200;
const SAMPLE_CHARACTERS = 1_000_000;

export interface ShapeInput {
  source: Source;
  options: FieldOptions;
  path: string;
}

/** Works out a file's fields from its first lines. With `reachedEnd`, more bytes may change the answer. */
export function shape(
  { source, options, path }: ShapeInput,
  checkCancelled: () => void,
): { scheme: Scheme; reachedEnd: boolean } {
  return withReading(source, checkCancelled, (reading) => {
    const lines: string[] = [];
    let characters = 0;
    let reachedEnd = true;
    for (const { text, isOpen } of linesFrom(reading, 0, SAMPLE_CHARACTERS)) {
      if (isOpen && source.holdsBackOpenLine) break;
      lines.push(text);
      characters += text.length;
      reachedEnd = isOpen || (lines.length < SAMPLE_LINES && characters < SAMPLE_CHARACTERS);
      if (!reachedEnd) break;
    }
    return { scheme: detectScheme(lines, options, path), reachedEnd };
  });
}
