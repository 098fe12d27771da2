import { CommanderError } from 'commander';
import { UserError } from '../../shared/errors';
import { parseQuery } from '../../shared/query/parse';
import { NO_FILTER, type FilterSpec, type ViewSpec } from '../../shared/view-spec';
import { describeCommand, type Flags } from './options';
import type { OutputKind, OutputSpec } from './output-spec';

export interface Invocation {
  view: ViewSpec;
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
    range: flags.range,
  };
}

function outputKindOf(flags: Flags): OutputKind | undefined {
  const asked: [OutputKind, string, unknown][] = [
    ['print', '--print', flags.print],
    ['count', '--count', flags.count],
    ['countMatches', '--count-matches', flags.countMatches],
    ['info', '--info', flags.info],
  ];
  const [first, second] = asked.filter(([, , isAsked]) => isAsked);
  if (first && second) throw new UserError(`${first[1]} and ${second[1]} cannot be used together`);
  // These two mean nothing in the window.
  return first?.[0] ?? (flags.lineNumber || flags.maxCount !== undefined ? 'print' : undefined);
}

function interpret(flags: Flags, paths: string[]): Invocation {
  const kind = outputKindOf(flags);
  const view: ViewSpec = {
    paths,
    read: {},
    filter: kind === 'info' ? NO_FILTER : filterOf(flags),
    line: flags.line,
  };
  parseQuery(view.filter);
  if (!kind) return { view };
  if (paths.length === 0) throw new UserError('no file was given');
  const maxMatches = kind === 'info' ? undefined : flags.maxCount;
  return {
    view,
    output: { kind, lineNumbers: flags.lineNumber ?? false, fileNames: flags.filename, maxMatches },
  };
}

/** Gives `text` for `--help` and `--version`. Throws a `UserError` for arguments that make no sense. */
export function parseArguments(
  words: string[],
  { isElectron = false }: Circumstances,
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
  return interpret(command.opts<Flags>(), command.args);
}
