import type { File } from '../files/file';
import type { View } from '../view/view';
import type { Colouring } from '../worker/output/style';

/** What a task needs to colour a view's matches in one file. */
export function colouringOf({ queryKey, fields, before, after, filter }: View, file: File): Colouring {
  // One line of an entry cannot tell whether the entry matches.
  return {
    query: queryKey,
    scheme: fields?.shapeOf(file)?.scheme,
    hasContext: before + after > 0 && !filter.entries,
  };
}
