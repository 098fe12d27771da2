import { messageOf, UserError } from '../errors';

function syntaxProblem(pattern: string, flags: string): string | undefined {
  try {
    new RegExp(pattern, flags);
    return undefined;
  } catch (error) {
    return messageOf(error).split(': ').at(-1);
  }
}

/** Unicode mode refuses everyday patterns such as `\-` and `{"a"`, which then run without it. */
export function allowsUnicodeMode(pattern: string): boolean {
  return syntaxProblem(pattern, 'u') === undefined;
}

/** Parses the pattern without running it, so it is safe on any thread. */
export function checkRegex(pattern: string): void {
  const problem = allowsUnicodeMode(pattern) ? undefined : syntaxProblem(pattern, '');
  if (problem) throw new UserError(`Bad regular expression: ${problem}`);
}

export function escapeRegex(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');
}
