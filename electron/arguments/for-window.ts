import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/**
 * How `trawl` hands its arguments to the app that it starts, as JSON. On the command line, Chromium would take some
 * for its own switches, and on Windows refuse any that follow one that looks like a URL, such as `re:x`.
 */
const ARGUMENTS_VARIABLE = 'TRAWL_ARGUMENTS';
/** A variable holds less than a command line does, so longer arguments go in a file that it names. */
const MAX_VARIABLE_LENGTH = 8000;

/** What to add to the environment of an app that is to have these arguments. */
export function environmentFor(words: string[]): NodeJS.ProcessEnv {
  const text = JSON.stringify(words);
  if (text.length <= MAX_VARIABLE_LENGTH) return { [ARGUMENTS_VARIABLE]: text };
  const folder = mkdtempSync(join(tmpdir(), 'trawl-'));
  process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
  const path = join(folder, 'arguments.json');
  writeFileSync(path, text);
  return { [ARGUMENTS_VARIABLE]: JSON.stringify(path) };
}

/** The user's arguments in an Electron process. Without packaging, they follow the app's own path. */
export function windowArguments(argv: string[], env: NodeJS.ProcessEnv, isPackaged: boolean): string[] {
  const variable = env[ARGUMENTS_VARIABLE];
  if (variable) {
    const handed = JSON.parse(variable) as string[] | string;
    return typeof handed === 'string' ? (JSON.parse(readFileSync(handed, 'utf8')) as string[]) : handed;
  }
  if (isPackaged) return argv.slice(1);
  const appPathAt = argv.findIndex((word, at) => at > 0 && !word.startsWith('-') && argv[at - 1] !== '-r');
  return appPathAt < 0 ? [] : argv.slice(appPathAt + 1);
}

/** The descriptor that an argument such as `-` or `/dev/fd/63` names. No other process can read it. */
export function inheritedDescriptorOf(word: string): number | undefined {
  if (word === '-' || word === '/dev/stdin') return 0;
  const number = /(?:^|=)\/(?:dev|proc\/self)\/fd\/(\d{1,4})$/.exec(word)?.[1];
  return number === undefined ? undefined : Number(number);
}

/** A pipe cannot be handed over, so a command that reads one has a window of its own. */
export function readsAPipe(words: string[]): boolean {
  return words.some((word) => inheritedDescriptorOf(word) !== undefined);
}
