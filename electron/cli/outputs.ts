import type { OutputKind, OutputSpec } from '../arguments/output-spec';
import type { File } from '../engine/files/file';
import { emit } from '../engine/sinks/emit';
import { countOccurrences } from '../engine/sinks/occurrences';
import { settle, type SpanOptions } from '../engine/sinks/spans';
import type { TargetOptions } from '../engine/sinks/target';
import { refuseUnknownField } from '../engine/view/field-notices';
import type { View } from '../engine/view/view';
import type { TextStyle } from '../engine/worker/output/style';
import { exitOnSignals, forOutput, isTerminal, writeOut } from './terminal';

export type OutputOptions = SpanOptions & Pick<TargetOptions, 'isViewed'>;

/** Writes one kind of answer, and returns whether anything was found. */
type Output = (view: View, output: OutputSpec, options: OutputOptions) => Promise<boolean>;

function matchesIn(view: View, file: File, { maxMatches = Infinity }: OutputSpec): number {
  return Math.min(maxMatches, view.countedIn(file).matches.total);
}

function isUnread({ failure, damage, lineCount }: File): boolean {
  return (failure ?? damage) !== undefined && lineCount === 0;
}

/** A file that could not be read at all has no count, not a count of 0. */
function nothingWasRead({ document }: View): boolean {
  return document.files.length > 0 && document.files.every(isUnread);
}

const print: Output = async (view, output, options) => {
  const styleOf = (file: File): TextStyle => ({
    kind: 'text',
    lineNumbers: output.lineNumbers,
    path: view.document.isSet && output.fileNames ? forOutput(file.path) : undefined,
    placeholders: isTerminal,
    marksGaps: output.marksGaps,
    asJson: output.asJson,
  });
  let found = false;
  for await (const bytes of emit(view, { ...options, styleOf })) {
    found = true;
    await writeOut(bytes);
  }
  return found;
};

const count: Output = async (view, output, options) => {
  await settle(view, options);
  refuseUnknownField(view);
  const total = view.document.files.reduce((sum, file) => sum + matchesIn(view, file, output), 0);
  if (!nothingWasRead(view)) await writeOut(`${total}\n`);
  return total > 0;
};

const countMatches: Output = async (view, output, options) => {
  const total = await countOccurrences(view, options);
  refuseUnknownField(view);
  if (!nothingWasRead(view)) await writeOut(`${total}\n`);
  return view.document.files.some((file) => matchesIn(view, file, output) > 0);
};

const files: Output = async (view, output, options) => {
  await settle(view, options);
  const found = view.document.files.filter((file) => matchesIn(view, file, output) > 0);
  await writeOut(
    found
      .map(
        (file) => `${forOutput(file.path)}${output.withCounts ? `:${matchesIn(view, file, output)}` : ''}\n`,
      )
      .join(''),
  );
  return found.length > 0;
};

const info: Output = async (view, _, options) => {
  await settle(view, options);
  for (const file of view.document.files) {
    const { path, bytes, lineCount: lines, probe, lineEnd } = file;
    if (!probe || file.isSkipped || isUnread(file)) continue;
    await writeOut(`${JSON.stringify({ path, bytes, lines, encoding: probe.format.encoding, lineEnd })}\n`);
  }
  return true;
};

const save: Output = async (view, { path = '-', existing, separator }, common) => {
  const { originalBytes, saveView } = await import('../engine/sinks/save');
  const options = { ...common, existing, separator };
  if (path === '-' || path === '/dev/stdout') {
    for await (const bytes of originalBytes(view, options)) await writeOut(bytes);
    return view.totals().matches > 0;
  }
  exitOnSignals();
  await saveView(view, path, options);
  return view.totals().matches > 0;
};

export const OUTPUTS: Record<OutputKind, Output> = {
  print,
  count,
  countMatches,
  files,
  info,
  save,
  nothing: () => Promise.resolve(true),
  summary: async (...words) => (await import('./summarise')).summarise(...words),
};
