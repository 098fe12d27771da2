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
import type { SpanOptions } from '../sinks/dealer';
import { emit } from '../sinks/emit';
import type { EmitOptions } from '../sinks/emitter';
import { originalBytes, type SaveOptions } from '../sinks/save';
import { fieldsOf, Summary } from '../sinks/summary';
import { writeTarget, type TargetOptions } from '../sinks/target';
import { inlineExecutor } from '../threads/executor';
import type { Lanes } from '../threads/lanes';
import { TerminalThreads } from '../threads/terminal-threads';
import { readRows } from '../view/rows';
import { scan } from '../view/scan';
import { View, type ViewContext, type ViewOptions } from '../view/view';
import type { OutputStyle } from '../worker/output/style';

export const scratchFolder: string = mkdtempSync(join(tmpdir(), 'trawl-test-'));
afterAll(() => rmSync(scratchFolder, { recursive: true, force: true }));

/** Public test files, where they lie beside the checkout. Tests of them are skipped elsewhere. */
export const PUBLIC_DATA: string = join(packageFolder, '../shared/data');

export const inline: SpanOptions = {
  executor: inlineExecutor,
  signal: new AbortController().signal,
};
export const PLAIN_TEXT: OutputStyle = {
  kind: 'text',
  lineNumbers: false,
  placeholders: false,
  marksGaps: false,
};

const inlineLanes: Lanes = { ...new TerminalThreads().lanes(), expect: () => undefined };
const contexts = new WeakMap<Document, ViewContext>();

export function viewOf(
  document: Document,
  filter: Partial<FilterSpec> = {},
  options?: ViewOptions,
  context?: Partial<ViewContext>,
): View {
  return new View({ ...contexts.get(document)!, ...context }, { ...NO_FILTER, ...filter }, options);
}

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
  const catalog = new Catalog({
    paths,
    read: {},
    lanes: inlineLanes,
    spoolFolder: scratchFolder,
    isStrict: false,
    isWatched: false,
    onNotice: () => undefined,
    onError: (error) => {
      throw error;
    },
    ...setup,
  });
  contexts.set(catalog.document, { catalog, lanes: inlineLanes, otherViews: () => [] });
  try {
    await catalog.open();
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
  earlier: View[] = [],
): Promise<View> {
  const view = viewOf(document, filter, {}, { otherViews: () => earlier });
  await scan(view, inline.signal);
  return view;
}

/** Each with its line number, from 1. */
export async function allRows(view: View, column = 0): Promise<(Row & { line: number })[]> {
  const rows = await readRows(view, { first: 0, count: view.totals().rows, column, marking: view }, inline);
  return rows.map((row) => ({ ...row, line: row.ref.line + 1 }));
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
  return (await emitted(viewOf(document, filter))).toString();
}

export async function summarised(
  document: Document,
  filter: Partial<FilterSpec>,
  spec: SummarySpec,
  top = Infinity,
): Promise<SummaryPage> {
  const view = viewOf(document, { ...filter, before: 0, after: 0 }, { otherFields: fieldsOf(spec) });
  const summary = new Summary(view, spec, view.filter);
  await summary.count(inline);
  return summary.top(top).finally(() => summary.dispose());
}

export function saveView(view: View, path: string, options: SaveOptions & TargetOptions): Promise<void> {
  return writeTarget(path, (appendsTo) => originalBytes(view, options, appendsTo), options);
}
