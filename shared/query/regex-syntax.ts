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

/** Parses the pattern without running it, so it is safe on any thread. `unicodePart` is one that needs that mode. */
export function checkRegex(pattern: string, unicodePart?: string): void {
  const strictProblem = syntaxProblem(pattern, 'u');
  if (!strictProblem) return;
  const problem = syntaxProblem(pattern, '');
  if (problem && !unicodePart) throw new UserError(`Bad regular expression: ${problem}`);
  if (unicodePart)
    throw new UserError(
      `Bad regular expression: ${strictProblem}${problem === strictProblem ? '' : ` in Unicode mode, which ${unicodePart} needs`}`,
    );
}

export function escapeRegex(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');
}
