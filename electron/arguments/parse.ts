import { resolve } from 'node:path';
import { CommanderError } from 'commander';
import { UserError } from '../../shared/errors';
import { platformOf } from '../../shared/platform';
import { parseQuery } from '../../shared/query/parse';
import { NO_FILTER, type ViewSpec } from '../../shared/view-spec';
import { checkCompanions, filterOf, outputKindOf, outputOf, timeOptionsOf } from './meaning';
import { describeCommand, type Flags } from './options';
import type { OutputSpec } from './output-spec';
import { expandWildcards } from './wildcards';

export interface Invocation {
  view: ViewSpec;
  /** Files of keywords. A pipe can be read only once, so they are left to the front that uses them. */
  lists: { anyOf: string[]; noneOf: string[] };
  /** Absent when the window is wanted. */
  output?: OutputSpec;
  /** Something was given that has no effect. */
  warning?: string;
}

interface Circumstances {
  /** Where relative paths start. */
  folder: string;
  /** Unknown long options are Chromium's. */
  isElectron?: boolean;
}

function interpret(flags: Flags, paths: string[], folder: string): Invocation {
  checkCompanions(flags);
  const kind = outputKindOf(flags);
  const { encoding, separator, rawEscapes, line, spoolDir } = flags;
  const view: ViewSpec = {
    paths,
    read: { encoding, separator, rawEscapes, time: timeOptionsOf(flags) },
    filter: kind === 'info' ? NO_FILTER : filterOf(flags),
    line,
    follows: flags.follow,
    globs: flags.glob,
    searchesArchives: flags.searchArchives,
    maxUnpacked: flags.maxUnpacked,
    noCache: !flags.cache || undefined,
    spoolFolder: spoolDir && resolve(folder, spoolDir),
  };
  if (flags.follow && kind && kind !== 'print')
    throw new UserError('in the terminal, --follow goes only with --print');
  parseQuery(view.filter);
  if (kind && paths.length === 0) throw new UserError('no file was given; - stands for standard input');
  const lists = { anyOf: flags.anyOf ?? [], noneOf: flags.noneOf ?? [] };
  const warning =
    (flags.query?.length ?? 0) > 1
      ? 'only the last -q is used; to keep the lines that match any of several, give each with -e'
      : undefined;
  return { view, lists, output: kind && outputOf(kind, flags), warning };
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

/** The view with its wildcards expanded and its keyword lists read. `locate` says where a path really is. */
export async function completeView(
  invocation: Invocation,
  locate = (path: string): string => path,
): Promise<ViewSpec> {
  const { lists } = invocation;
  const paths = await expandWildcards(invocation.view.paths, platformOf(process.platform), locate('.'));
  const view = { ...invocation.view, paths: paths.map(locate) };
  if (lists.anyOf.length + lists.noneOf.length === 0) return view;
  const { readKeywordList } = await import('../engine');
  const read = async (paths: string[]): Promise<string[]> =>
    (await Promise.all(paths.map(locate).map(readKeywordList))).flat();
  const [anyOf, noneOf] = await Promise.all([read(lists.anyOf), read(lists.noneOf)]);
  if (lists.anyOf.length > 0 && anyOf.length === 0) anyOf.push('');
  return { ...view, filter: { ...view.filter, anyOf, noneOf } };
}
