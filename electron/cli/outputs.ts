import type { OutputKind, OutputSpec } from '../arguments/output-spec';
import { emit } from '../engine/output/emit';
import { countOccurrences } from '../engine/output/occurrences';
import { settle, type SpanOptions } from '../engine/output/spans';
import type { TextStyle } from '../engine/output/style';
import type { Part } from '../engine/view/part';
import type { View } from '../engine/view/view';
import { forOutput, isTerminal, writeOut } from './terminal';

/** Writes one kind of answer, and returns whether anything was found. */
type Output = (view: View, output: OutputSpec, options: SpanOptions) => Promise<boolean>;

function matchesIn(view: View, part: Part, { maxMatches = Infinity }: OutputSpec): number {
  return Math.min(maxMatches, view.countedIn(part).matches.total);
}

/** A file that could not be read at all has no count, not a count of 0. */
function nothingWasRead({ document }: View): boolean {
  return document.parts.length > 0 && document.parts.every((part) => part.failure && part.lineCount === 0);
}

const print: Output = async (view, output, options) => {
  const styleOf = (part: Part): TextStyle => ({
    kind: 'text',
    lineNumbers: output.lineNumbers,
    path: view.document.isSet && output.fileNames ? forOutput(part.path) : undefined,
    placeholders: isTerminal,
    marksGaps: view.before + view.after > 0,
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
  const total = view.document.parts.reduce((sum, part) => sum + matchesIn(view, part, output), 0);
  if (!nothingWasRead(view)) await writeOut(`${total}\n`);
  return total > 0;
};

const countMatches: Output = async (view, output, options) => {
  const total = await countOccurrences(view, options);
  if (!nothingWasRead(view)) await writeOut(`${total}\n`);
  return view.document.parts.some((part) => matchesIn(view, part, output) > 0);
};

const info: Output = async (view, _, options) => {
  await settle(view, options);
  for (const { path, bytes, lineCount: lines, probe, lineEnd, isSkipped, failure } of view.document.parts) {
    if (!probe || isSkipped || (failure && lines === 0)) continue;
    await writeOut(`${JSON.stringify({ path, bytes, lines, encoding: probe.format.encoding, lineEnd })}\n`);
  }
  return true;
};

export const OUTPUTS: Record<OutputKind, Output> = { print, count, countMatches, info };
