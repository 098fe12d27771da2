import { resolve } from 'node:path';
import { CommanderError } from 'commander';
import { UserError } from '../../shared/errors';
import { parseQuery } from '../../shared/query/parse';
import { NO_FILTER, type FilterSpec, type ViewSpec } from '../../shared/view-spec';
import { describeCommand, type Flags } from './options';
import type { OutputKind, OutputSpec } from './output-spec';

export interface Invocation {
  view: ViewSpec;
  /** Files of keywords. A pipe can be read only once, so they are left to the front that uses them. */
  lists: { anyOf: string[]; noneOf: string[] };
  /** Absent when the window is wanted. */
  output?: OutputSpec;
}

interface Circumstances {
  /** Where relative paths start. */
  folder: string;
  /** Unknown long options are Chromium's. */
  isElectron?: boolean;
}

function filterOf(flags: Flags): FilterSpec {
  return {
    ...NO_FILTER,
    query: flags.query ?? '',
    mode: flags.fixedStrings ? 'text' : flags.regex ? 'regex' : 'keywords',
    caseSensitive: flags.caseSensitive ?? false,
    wholeWord: flags.word ?? false,
    invert: flags.invert ?? false,
    before: flags.beforeContext ?? flags.context ?? 0,
    after: flags.afterContext ?? flags.context ?? 0,
    range: flags.range,
  };
}

function outputKindOf(flags: Flags): OutputKind | undefined {
  const asked: [OutputKind, string, unknown][] = [
    ['print', '--print', flags.print],
    ['count', '--count', flags.count && !flags.filesWithMatches],
    ['files', '--files-with-matches', flags.filesWithMatches],
    ['countMatches', '--count-matches', flags.countMatches],
    ['info', '--info', flags.info],
    ['save', '--output', flags.output !== undefined],
  ];
  const [first, second] = asked.filter(([, , isAsked]) => isAsked);
  if (first && second) throw new UserError(`${first[1]} and ${second[1]} cannot be used together`);
  // These two mean nothing in the window.
  return first?.[0] ?? (flags.lineNumber || flags.maxCount !== undefined ? 'print' : undefined);
}

function outputOf(kind: OutputKind, flags: Flags): OutputSpec {
  return {
    kind,
    lineNumbers: flags.lineNumber ?? false,
    fileNames: flags.filename,
    withCounts: flags.count ?? false,
    marksGaps: (flags.context ?? flags.beforeContext ?? flags.afterContext) !== undefined,
    maxMatches:
      kind === 'info'
        ? undefined
        : kind === 'files' && !flags.count
          ? Math.min(1, flags.maxCount ?? 1)
          : flags.maxCount,
    path: flags.output,
    existing: flags.append ? 'append' : flags.force ? 'replace' : 'refuse',
    separator: flags.outputSeparator,
  };
}

/** An option that would do nothing is more likely a mistake than a wish. */
function checkCompanions(flags: Flags): void {
  const savesLines = flags.output !== undefined;
  const needs: [isGiven: unknown, option: string, hasCompanion: unknown, companion: string][] = [
    [flags.force, '--force', savesLines, '--output'],
    [flags.append, '--append', savesLines, '--output'],
    [flags.outputSeparator !== undefined, '--output-separator', savesLines, '--output'],
  ];
  const lonely = needs.find(([isGiven, , hasCompanion]) => isGiven && !hasCompanion);
  if (lonely) throw new UserError(`${lonely[1]} needs ${lonely[3]}`);
}

function interpret(flags: Flags, paths: string[], folder: string): Invocation {
  checkCompanions(flags);
  const kind = outputKindOf(flags);
  const { encoding, separator, rawEscapes, line, spoolDir } = flags;
  const view: ViewSpec = {
    paths,
    read: { encoding, separator, rawEscapes },
    filter: kind === 'info' ? NO_FILTER : filterOf(flags),
    line,
    follows: flags.follow,
    globs: flags.glob,
    spoolFolder: spoolDir && resolve(folder, spoolDir),
  };
  if (flags.follow && kind && kind !== 'print')
    throw new UserError('in the terminal, --follow goes only with --print');
  parseQuery(view.filter);
  if (kind && paths.length === 0) throw new UserError('no file was given; - stands for standard input');
  const lists = { anyOf: flags.anyOf ?? [], noneOf: flags.noneOf ?? [] };
  return { view, lists, output: kind && outputOf(kind, flags) };
}

/** Gives `text` for `--help` and `--version`. Throws a `UserError` for arguments that make no sense. */
export function parseArguments(
  words: string[],
  { folder, isElectron = false }: Circumstances,
): Invocation | { text: string } {
  let text = '';
  const command = describeCommand()
    .exitOverride()
    .configureOutput({ writeOut: (written) => (text += written), writeErr: () => undefined });
  const ours = new Set([...command.options.map((option) => option.long), '--help', '--']);
  const takesValue = (word = ''): boolean =>
    command.options.some((option) => option.required && [option.long, option.short].includes(word));
  const isChromiums = (word: string, at: number): boolean =>
    isElectron &&
    word.startsWith('--') &&
    !ours.has(word.split('=')[0]) &&
    !takesValue(words[at - 1]) &&
    !words.slice(0, at).includes('--');
  try {
    command.parse(
      words.filter((word, at) => !isChromiums(word, at)),
      { from: 'user' },
    );
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    if (error.exitCode === 0) return { text };
    throw new UserError(error.message.replace(/^error: /, '').replaceAll('\n', ' '));
  }
  return interpret(command.opts<Flags>(), command.args, folder);
}

/** The view with its keyword lists read. */
export async function completeView(
  { view, lists }: Invocation,
  locate = (path: string): string => path,
): Promise<ViewSpec> {
  if (lists.anyOf.length + lists.noneOf.length === 0) return view;
  const { readKeywordList } = await import('../engine/text/small-file');
  const read = async (paths: string[]): Promise<string[]> =>
    (await Promise.all(paths.map(locate).map(readKeywordList))).flat();
  const [anyOf, noneOf] = await Promise.all([read(lists.anyOf), read(lists.noneOf)]);
  if (lists.anyOf.length > 0 && anyOf.length === 0) anyOf.push('');
  return { ...view, filter: { ...view.filter, anyOf, noneOf } };
}
