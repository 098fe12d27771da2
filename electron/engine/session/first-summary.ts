import type { FieldOptions } from '../../../shared/fields';
import type { SummarySpec } from '../../../shared/summary';
import type { Catalog } from '../files/catalog';
import type { File } from '../files/file';
import { FILES_PER_TASK } from '../files/judge';
import type { Work } from '../threads/executor';
import { describeFields, schemeOf } from './describe-fields';

/** What the summary opens on: the level, else a field with few values, else an amount, else the commonest words. */
export async function firstSummary(
  catalog: Catalog,
  options: FieldOptions,
  work: Work,
): Promise<SummarySpec> {
  await describeFields(catalog, options, work);
  const files = catalog.document.files.slice(0, FILES_PER_TASK).filter((file) => schemeOf(file, options));
  const scheme = files[0] && schemeOf(files[0], options);
  const snapshot = files[0]?.snapshot;
  const found =
    snapshot && scheme && scheme.kind !== 'text'
      ? await work.executor.run('suggest', { snapshot, scheme }, work.signal)
      : undefined;
  const allHaveIt = found && files.every((file) => schemeOf(file, options)?.names.includes(found.name));
  const hasLevels = (file: File): boolean => {
    const index = catalog.times.indexOf(file);
    return index !== undefined && index.entries.length > 0 && index.countFrom(1, 0) > 0;
  };
  const field = allHaveIt ? found : undefined;
  if (field?.isAmount && !files.some(hasLevels)) return { aggregates: [field.name] };
  const groupBy = !field?.isLevel && files.some(hasLevels) ? '_level' : field?.name;
  return groupBy === undefined ? { words: true, aggregates: [] } : { groupBy, aggregates: [] };
}
