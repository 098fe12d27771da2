/** Examples of keywords, each with the lines that it keeps. For the help sheet and `--help`. */
export const SYNTAX: [typed: string, meaning: string][] = [
  ['disk full', 'contain both, in any order'],
  ['"disk full"', 'contain the phrase'],
  ['-debug -"health check"', 'contain neither'],
  ['error OR fatal db', 'contain error or fatal, and also db'],
  ['re:"took \\d+ ms"', 'match the regular expression'],
  ['@status>=500 @path~/api', 'have such fields, by name or position: = != < <= > >= ~'],
];
