import { UserError } from '../errors';
import { allowsUnicodeMode, checkRegex } from './regex-syntax';

// A regular expression as people type it, turned into one that V8 reads in the same way.

/** Letters and signs of every script count, as for grep in a UTF-8 locale. Digits are ASCII. */
const POSIX_CLASSES = new Map([
  ['alnum', String.raw`\p{Alphabetic}\d`],
  ['alpha', String.raw`\p{Alphabetic}`],
  ['ascii', String.raw`\p{ASCII}`],
  ['blank', String.raw`\t\p{Zs}`],
  ['cntrl', String.raw`\p{Cc}`],
  ['digit', String.raw`\d`],
  ['graph', String.raw`\p{L}\p{M}\p{N}\p{P}\p{S}\p{Cf}\p{Co}`],
  ['lower', String.raw`\p{Lowercase}`],
  ['print', String.raw`\p{L}\p{M}\p{N}\p{P}\p{S}\p{Cf}\p{Co}\p{Zs}`],
  ['punct', String.raw`\p{P}\p{S}`],
  ['space', String.raw`\s`],
  ['upper', String.raw`\p{Uppercase}`],
  ['word', String.raw`\p{Alphabetic}\d_`],
  ['xdigit', String.raw`\dA-Fa-f`],
]);

const ESCAPE = String.raw`\\[pPu]\{[\w=]+\}|\\[pP][CLMNPSZ]|\\u[\dA-Fa-f]{4}|\\x[\dA-Fa-f]{2}|\\c[A-Za-z]|\\.`;
const POSIX = String.raw`\[:\^?[a-z]+:\]`;
/** A whole class, an escape, a count of repeats, or one character. */
const TOKEN = new RegExp(
  String.raw`\[(?:${POSIX}|(?!${POSIX})[^\]\\]|\\.)*\]|${ESCAPE}|\{\d+(?:,\d*)?\}|.`,
  'gsu',
);
const CLASS_TOKEN = new RegExp(`${POSIX}|${ESCAPE}|.`, 'gsu');

const isClass = (token: string): boolean => token.length > 1 && token.startsWith('[');
const isPosix = (token: string): boolean => token.startsWith('[:');
const isSet = (token: string): boolean => isPosix(token) || /^\\[dDsSwWpP]/.test(token);
const isAstral = (token: string): boolean => /^\\?[\u{10000}-\u{10ffff}]$/u.test(token);
const isUnicodeEscape = (token: string): boolean => /^\\(?:[pP].|u\{)/.test(token);

function membersOf(token: string): string[] {
  return token.slice(token[1] === '^' ? 2 : 1, -1).match(CLASS_TOKEN) ?? [];
}

/** Outside Unicode mode these would mean something else, with no word of it. */
function needsUnicodeMode(token: string, next = ''): boolean {
  if (isClass(token))
    return membersOf(token).some((member) => isPosix(member) || isUnicodeEscape(member) || isAstral(member));
  return isUnicodeEscape(token) || (isAstral(token) && /^(?:[*+?]|\{\d)/.test(next));
}

/** Unicode mode allows a backslash only before a sign that needs it. One before a letter stays, to be refused. */
function respell(token: string): string {
  if (/^\\[pP]\w$/.test(token)) return `${token.slice(0, 2)}{${token[2]}}`;
  if (/^[{}\]]$/.test(token)) return `\\${token}`;
  const isNeedless = /^\\[^\dA-Za-z^$\\.*+?()[\]{}|/]$/u.test(token);
  // By its number, since bare it could become part of `(?<` or `{1,2}`.
  return isNeedless ? `\\u{${token.codePointAt(1)!.toString(16)}}` : token;
}

function posixClass(token: string): string {
  const members = POSIX_CLASSES.get(token.replace(/\W/g, ''));
  if (members === undefined) throw new UserError(`Bad regular expression: There is no class ${token}`);
  return members;
}

function respellClass(token: string): string {
  const members = membersOf(token);
  const complements: string[] = [];
  let body = '';
  for (let at = 0; at < members.length; at++) {
    const [member, next, last] = members.slice(at, at + 3) as [string, string?, string?];
    if (next === '-' && last !== undefined && !isSet(member) && !isSet(last)) {
      body += `${respell(member)}-${respell(last)}`;
      at += 2;
    } else if (member.startsWith('[:^')) complements.push(`[^${posixClass(member)}]`);
    else if (isPosix(member)) body += posixClass(member);
    else body += member === '-' || member === '^' ? `\\${member}` : respell(member);
    // Beside a set, a hyphen makes no range.
    if (isSet(member) && next === '-') {
      body += '\\-';
      at++;
    }
  }
  const isNegated = token[1] === '^';
  if (complements.length === 0) return `[${isNegated ? '^' : ''}${body}]`;
  // Classes do not nest. A look-ahead joins them, and leaves nothing to backtrack into.
  return `(?:(?${isNegated ? '!' : '='}[${body}]|${complements.join('|')})[^])`;
}

/** A pattern that runs rightly as it is stays as it is. */
function forUnicodeMode(pattern: string): string {
  if (allowsUnicodeMode(pattern)) return pattern;
  const tokens = pattern.match(TOKEN) ?? [];
  const cause = tokens.find((token, at) => needsUnicodeMode(token, tokens[at + 1]));
  if (cause === undefined) return pattern;
  const respelled = tokens.map((token) => (isClass(token) ? respellClass(token) : respell(token))).join('');
  checkRegex(respelled, cause);
  return respelled;
}

/** Takes POSIX classes and a leading `(?i)`. Throws a `UserError` for a pattern that is bad. */
export function readRegex(typed: string): { pattern: string; ignoresCase?: true } {
  // A dot matches any character already, so `s` changes nothing.
  const [flags = ''] = /^\(\?[is]+\)/.exec(typed) ?? [];
  const pattern = forUnicodeMode(typed.slice(flags.length));
  checkRegex(pattern);
  return flags.includes('i') ? { pattern, ignoresCase: true } : { pattern };
}
