import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';
import type { Row } from '../../../shared/rows';
import type { SummaryPage, SummarySpec } from '../../../shared/summary';
import { NO_FILTER, type FilterSpec } from '../../../shared/view-spec';
import { packageFolder } from '../base/assets';
import { Catalog, type CatalogSetup } from '../files/catalog';
import type { Document } from '../files/document';
import { emit, type EmitOptions } from '../sinks/emit';
import type { SpanOptions } from '../sinks/spans';
import { Summary, viewToSummarise } from '../sinks/summary';
import { inlineExecutor } from '../threads/executor';
import { readRows } from '../view/rows';
import { scan } from '../view/scan';
import { View } from '../view/view';
import type { OutputStyle } from '../worker/output/style';

export const scratchFolder: string = mkdtempSync(join(tmpdir(), 'trawl-test-'));
afterAll(() => rmSync(scratchFolder, { recursive: true, force: true }));

/** Public test files, where they lie beside the checkout. Tests of them are skipped elsewhere. */
export const PUBLIC_DATA: string = join(packageFolder, '../shared/data');

export const inline: SpanOptions = {
  waitsForEnd: true,
  executor: inlineExecutor,
  signal: new AbortController().signal,
};
export const PLAIN_TEXT: OutputStyle = {
  kind: 'text',
  lineNumbers: false,
  placeholders: false,
  marksGaps: false,
};

let files = 0;

export function writeScratch(content: string | Uint8Array, name = `file-${++files}`): string {
  const path = join(scratchFolder, name);
  writeFileSync(path, content);
  return path;
}

export async function withCatalog<T>(
  paths: string[],
  setup: Partial<CatalogSetup>,
  use: (catalog: Catalog) => Promise<T>,
): Promise<T> {
  const catalog = new Catalog({ read: {}, executor: inlineExecutor, spoolFolder: scratchFolder, ...setup });
  try {
    await catalog.open(paths);
    return await use(catalog);
  } finally {
    await catalog.close();
  }
}

export function withDocument<T>(
  content: string | Uint8Array,
  setup: Partial<CatalogSetup>,
  use: (document: Document, path: string, catalog: Catalog) => Promise<T>,
): Promise<T> {
  const path = writeScratch(content);
  return withCatalog([path], setup, (catalog) => use(catalog.document, path, catalog)).finally(() =>
    rmSync(path, { force: true }),
  );
}

export async function scanned(
  document: Document,
  filter: Partial<FilterSpec> = {},
  earlier?: View[],
): Promise<View> {
  const view = new View(document, { ...NO_FILTER, ...filter });
  await scan(view, { ...inline, earlier });
  return view;
}

export function allRows(view: View, column = 0): Promise<Row[]> {
  return readRows(
    view,
    { first: 0, count: view.rowCount, column, marking: view },
    inline.executor,
    inline.signal,
  );
}

export async function emitted(
  view: View,
  style: OutputStyle = PLAIN_TEXT,
  options: Partial<EmitOptions> = {},
): Promise<Buffer> {
  const pieces: Uint8Array[] = [];
  for await (const bytes of emit(view, { ...inline, styleOf: () => style, ...options }))
    pieces.push(Buffer.from(bytes));
  return Buffer.concat(pieces);
}

/** All the text of a document, as the terminal prints it while pipes and archives are still being read. */
export async function printed(document: Document, filter: Partial<FilterSpec> = {}): Promise<string> {
  const view = new View(document, { ...NO_FILTER, ...filter });
  view.withholds = 'growing';
  return (await emitted(view)).toString();
}

export async function summarised(
  document: Document,
  filter: Partial<FilterSpec>,
  spec: SummarySpec,
  top = Infinity,
): Promise<SummaryPage> {
  const summary = new Summary(viewToSummarise(document, { ...NO_FILTER, ...filter }, spec), spec, undefined);
  await summary.count(inline);
  return summary.top(top).finally(() => summary.dispose());
}
