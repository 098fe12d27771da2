import { plural } from '../../shared/format';
import { MAX_LOOKUP_BYTES } from '../../shared/limits';
import type { OutputKind, OutputSpec } from '../arguments/output-spec';
import {
  formatOfPath,
  readSmallFile,
  type Controls,
  type FileCount,
  type Lines,
  type Outcome,
  type Session,
  type Writing,
} from '../engine';
import { forOutput, isTerminal, report, writeOut } from './terminal';

/** Writes one kind of answer. */
type Output = (session: Session, lines: Lines, output: OutputSpec, controls: Controls) => Promise<Outcome>;

/** A file that could not be read at all has no count, not a count of 0. */
async function writeTotal(files: FileCount[], total: number): Promise<void> {
  if (files.length === 0 || !files.every(({ isUnread }) => isUnread)) await writeOut(`${total}\n`);
}

const isStandardOutput = (path = '-'): boolean => path === '-' || path === '/dev/stdout';

const print: Output = (
  { jobs },
  lines,
  { lineNumbers, fileNames, colour, marksGaps, asJson, columns: names, path, existing },
  controls,
) => {
  const target = isStandardOutput(path) ? undefined : { path: path!, existing };
  const format =
    asJson || /\.jsonl?$/i.test(path ?? '') ? 'json' : /\.csv$/i.test(path ?? '') ? 'csv' : 'tsv';
  const columns = names && ({ names, format } as const);
  const style = { lineNumbers, withPaths: fileNames, placeholders: isTerminal && !target, marksGaps, asJson };
  const inColour = colour === 'auto' ? isTerminal && !process.env.NO_COLOR : colour === 'always';
  return jobs.print(lines, { ...style, inColour, columns, target }, controls);
};

const overview: Output = async ({ jobs }, lines, _, controls) => {
  const outcome = await jobs.overview(lines, controls);
  for (const file of outcome.files) await writeOut(`${JSON.stringify(file)}\n`);
  return outcome;
};

const histogram: Output = async ({ jobs }, lines, { step, asJson }, controls) => {
  const outcome = await jobs.histogram(lines, step, controls);
  const { bars } = outcome;
  await writeOut(
    asJson ? `${JSON.stringify(bars)}\n` : bars.map(({ start, count }) => `${start}\t${count}\n`).join(''),
  );
  return outcome;
};

const count: Output = async ({ jobs }, lines, { kind }, controls) => {
  const outcome = await jobs.count({ ...lines, occurrences: kind === 'countMatches' }, controls);
  const { files, occurrences } = outcome;
  await writeTotal(files, occurrences ?? files.reduce((sum, { matches }) => sum + matches, 0));
  return outcome;
};

const files: Output = async ({ jobs }, lines, { withCounts }, controls) => {
  const outcome = await jobs.count(lines, controls);
  const found = outcome.files.filter(({ hasMatch }) => hasMatch);
  await writeOut(
    found.map(({ path, matches }) => `${forOutput(path)}${withCounts ? `:${matches}` : ''}\n`).join(''),
  );
  return outcome;
};

const info: Output = async ({ jobs }, all, _, controls) => {
  const outcome = await jobs.count(all, controls);
  for (const { path, bytes, lines, encoding, lineEnd } of outcome.files)
    if (encoding) await writeOut(`${JSON.stringify({ path, bytes, lines, encoding, lineEnd })}\n`);
  return { ...outcome, found: true };
};

const save: Output = ({ jobs }, lines, { path, existing, separator }, controls) => {
  const target = isStandardOutput(path) ? undefined : { path: path!, existing };
  return jobs.save(lines, { target, separator }, controls);
};

/** Where a summary or a list of templates goes, and how. */
function writingOf({ path, asJson, top, existing }: OutputSpec, controls: Controls): [Writing, Controls] {
  const target = path && path !== '-' ? { path, existing } : undefined;
  const format = asJson ? 'json' : path ? formatOfPath(path) : 'tsv';
  const onOutput = (bytes: Uint8Array): Promise<void> =>
    writeOut(isTerminal ? Buffer.from(bytes).toString().split('\n').map(forOutput).join('\n') : bytes);
  return [
    { target, format, top },
    { ...controls, onOutput },
  ];
}

const templates: Output = ({ jobs }, lines, output, controls) =>
  jobs.templates({ ...lines, compares: output.compares }, ...writingOf(output, controls));

const summary: Output = async ({ jobs }, lines, output, controls) => {
  const { summary: spec, lookupPath } = output;
  const lookupText = lookupPath && (await readSmallFile(lookupPath, MAX_LOOKUP_BYTES));
  const outcome = await jobs.summarise({ ...lines, spec: spec!, lookupText }, ...writingOf(output, controls));
  if (outcome.skipped > 0)
    report(`skipped ${plural(outcome.skipped, 'line')} with no field "${spec!.groupBy}"`);
  return outcome;
};

export const OUTPUTS: Record<OutputKind, Output> = {
  print,
  count,
  countMatches: count,
  files,
  info,
  save,
  summary,
  templates,
  overview,
  histogram,
  nothing: (session) => Promise.resolve({ found: true, notices: session.notices() }),
};

/** Such an answer could end up reading its own output. */
export function writesLinesOut({ kind, path }: OutputSpec): boolean {
  return (kind === 'print' || kind === 'save') && isStandardOutput(path);
}
