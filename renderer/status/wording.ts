// The engine words its messages for the terminal: the path first, and options as the remedy.

const LEADING_PATH = /^((?:\/|[A-Za-z]:\\|\\\\).*?|-): (?=\S)/s;
/** The window has a button or a dialog in the place of each. */
const ADVICE =
  /; (?:--(?:header|format|encoding|time-format) [^;]*|open it by itself, or use --search-archives)$/;

export function sentenceOf(text: string): string {
  const raised = text
    .replace(/^is /, 'this is ')
    .replace(/^[a-z]+(?=[ ,])/, (word) => word[0]!.toUpperCase() + word.slice(1));
  return /[.…?]$/.test(raised) ? raised : `${raised}.`;
}

/** What happened, and apart from that, to which file. */
export function wordedForWindow(
  message: string,
  knownPath = '',
): { text: string; path?: string; name?: string } {
  const path =
    knownPath && message.startsWith(`${knownPath}: `) ? knownPath : LEADING_PATH.exec(message)?.[1];
  const text = sentenceOf(message.slice(path ? path.length + 2 : 0).replace(ADVICE, ''));
  return { text, path, name: path === '-' ? undefined : path?.split(/[\\/]/).findLast(Boolean) };
}
