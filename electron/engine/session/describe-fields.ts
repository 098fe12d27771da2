import type { FieldOptions, FieldsDescription } from '../../../shared/fields';
import { MAX_COLUMNS } from '../../../shared/limits';
import type { Catalog } from '../files/catalog';
import { FILES_PER_TASK } from '../files/judge';
import { shapeKeyOf } from '../files/shape';
import type { Work } from '../threads/executor';
import { describeScheme } from '../worker/fields/scheme';

/** How a document's files would be split, judged by the first few of them. */
export async function describeFields(
  { document, judge }: Catalog,
  options: FieldOptions,
  work: Work,
): Promise<FieldsDescription> {
  const files = document.files.slice(0, FILES_PER_TASK);
  await judge.probe(files, work);
  await judge.shape(files, options, work);
  const schemes = files.flatMap(
    (file) => (file.size > 0 && file.shapes.get(shapeKeyOf(options))?.scheme) || [],
  );
  const labels = [...new Set(schemes.map(describeScheme))];
  const names = [...new Set(schemes.flatMap((scheme) => scheme.names))].slice(0, MAX_COLUMNS);
  return {
    label: labels.length > 1 ? 'Several formats' : (labels[0] ?? 'No fields'),
    names,
    isStructured: schemes.some(({ kind }) => kind !== 'text'),
  };
}
