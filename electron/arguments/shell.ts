import { UserError } from '../../shared/errors';
import { CONTROL_CHARACTERS } from '../../shared/placeholders';
import type { Platform } from '../../shared/platform';

/** A terminal would act on a control character as it is pasted, and a tab would start a completion. */
const UNSEEN = new RegExp(`${CONTROL_CHARACTERS.source}|\\t`, 'g');

function forPosix(word: string): string {
  if (/^[\w@%+:,./-][\w@%+=:,./-]*$/.test(word)) return word;
  if (word.search(UNSEEN) < 0) return `'${word.replaceAll("'", String.raw`'\''`)}'`;
  const inOctal = (character: string): string =>
    Array.from(Buffer.from(character), (byte) => `\\${byte.toString(8).padStart(3, '0')}`).join('');
  return `$'${word.replace(/['\\!]/g, inOctal).replace(UNSEEN, inOctal)}'`;
}

function forPowerShell(word: string): string {
  if (/^(?:--?[A-Za-z][A-Za-z-]*|[A-Za-z][\w:\\./-]*)$/.test(word)) return word;
  // Its typographic quotes are quotes too.
  if (word.search(UNSEEN) < 0) return `'${word.replace(/['‘’‚‛]/g, '$&$&')}'`;
  const byNumber = (character: string): string => `$([char]${character.charCodeAt(0)})`;
  return `"${word.replace(/[`$"“”„]/g, '`$&').replace(UNSEEN, byNumber)}"`;
}

/** One line for a POSIX shell, or on Windows for PowerShell, in which every word stays text. */
export function commandLine(words: string[], platform: Platform): string {
  if (words.some((word) => word.includes('\0'))) throw new UserError('A command cannot hold a NUL character');
  return words.map(platform === 'windows' ? forPowerShell : forPosix).join(' ');
}
