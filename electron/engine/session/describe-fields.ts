import { isNamedAsTable, type FieldOptions, type FieldsDescription } from '../../../shared/fields';
import { MAX_COLUMNS } from '../../../shared/limits';
import type { Row } from '../../../shared/rows';
import type { Catalog } from '../files/catalog';
import type { File } from '../files/file';
import { FILES_PER_TASK } from '../files/judge';
import { shapeKeyOf } from '../files/shape';
import type { Work } from '../threads/executor';
import { describeScheme, type Scheme } from '../worker/fields/scheme';

const LOG_NAME = /\.log(?:[.-][\w.-]*)?$/i;

/** Nothing until the file has been judged. */
export function schemeOf(file: File, options: FieldOptions = {}): Scheme | undefined {
  return file.size > 0 ? file.shapes.get(shapeKeyOf(options))?.scheme : undefined;
}

/** Its name or the user says so; or it has a header, and nothing says that it is a log. */
function isTable(file: File, options: FieldOptions): boolean {
  const scheme = schemeOf(file, options);
  if (scheme?.kind !== 'table' || scheme.names.length < 2) return false;
  if (isNamedAsTable(file.path) || options.format || options.delimiter) return true;
  return scheme.headerLine !== undefined && !scheme.hasWords && !LOG_NAME.test(file.path);
}

/** How a document's files would be split, judged by the first few of them. */
export async function describeFields(
  { document, judge }: Catalog,
  options: FieldOptions,
  work: Work,
): Promise<FieldsDescription> {
  const files = document.files.slice(0, FILES_PER_TASK);
  await judge.probe(files, work);
  await judge.shape(files, options, work);
  const judged = files.filter((file) => schemeOf(file, options));
  const schemes = judged.map((file) => schemeOf(file, options)!);
  const labels = [...new Set(schemes.map(describeScheme))];
  const names = [...new Set(schemes.flatMap((scheme) => scheme.names))].slice(0, MAX_COLUMNS);
  return {
    label: labels.length > 1 ? 'Several formats' : (labels[0] ?? 'No fields'),
    names,
    isStructured: schemes.some(({ kind }) => kind !== 'text'),
    isDelimited: schemes.some(({ kind }) => kind === 'table'),
    isTable: judged.length > 0 && judged.every((file) => isTable(file, options)),
  };
}

/** Beside files that have real fields, a plain log's words would only make columns of nonsense. */
export function withoutWords(rows: Row[], { document }: Catalog, options?: FieldOptions): Row[] {
  const isPlain = ({ ref }: Row): boolean => {
    const file = document.fileOf(ref);
    return file !== undefined && schemeOf(file, options)?.kind === 'text';
  };
  const isMixed =
    rows.some((row) => row.fields && isPlain(row)) &&
    document.files.some((file) => (schemeOf(file, options)?.kind ?? 'text') !== 'text');
  return isMixed ? rows.map((row) => (isPlain(row) ? { ...row, fields: undefined } : row)) : rows;
}
