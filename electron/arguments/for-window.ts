/**
 * How `trawl` hands its arguments to the app, as JSON. On the command line, Chromium would take some for
 * its own switches, and on Windows refuse any that follow one that looks like a URL, such as `re:x`.
 */
export const ARGUMENTS_VARIABLE = 'TRAWL_ARGUMENTS';

/** The user's arguments in an Electron process. Without packaging, they follow the app's own path. */
export function windowArguments(argv: string[], env: NodeJS.ProcessEnv, isPackaged: boolean): string[] {
  const handed = env[ARGUMENTS_VARIABLE];
  if (handed) return JSON.parse(handed) as string[];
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
