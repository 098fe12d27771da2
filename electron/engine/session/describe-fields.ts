import type { FieldOptions, FieldsDescription } from '../../../shared/fields';
import { MAX_COLUMNS } from '../../../shared/limits';
import type { Document } from '../files/document';
import { probeFiles, PROBES_PER_TASK, shapeFiles } from '../files/probing';
import type { Executor } from '../threads/executor';
import { ViewFields } from '../view/view-fields';
import { describeScheme } from '../worker/fields/scheme';

/** How a document's files would be split, judged by the first few of them. */
export async function describeFields(
  document: Document,
  options: FieldOptions,
  executor: Executor,
  signal: AbortSignal,
): Promise<FieldsDescription> {
  const fields = new ViewFields(options);
  const files = document.files.slice(0, PROBES_PER_TASK);
  await probeFiles(files, executor, signal);
  await shapeFiles(files, fields, (file) => file.snapshot(), executor, signal);
  const schemes = files.flatMap((file) => (file.size > 0 && fields.shapeOf(file)?.scheme) || []);
  const labels = [...new Set(schemes.map(describeScheme))];
  const names = [...new Set(schemes.flatMap((scheme) => scheme.names))].slice(0, MAX_COLUMNS);
  return {
    label: labels.length > 1 ? 'Several formats' : (labels[0] ?? 'No fields'),
    names,
    isStructured: schemes.some(({ kind }) => kind !== 'text'),
  };
}
