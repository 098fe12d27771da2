import { formatBytes, plural } from '../../../shared/format';
import { MAX_NESTING } from '../../../shared/limits';
import type { Notice } from '../../../shared/status';
import { ARCHIVE } from '../base/errors';
import type { Document } from '../files/document';
import type { File } from '../files/file';

/** Why an archive was not opened. */
function whyClosed({ isTooDeep, isNamed }: File): string {
  if (isTooDeep) return `and is skipped, as archives are opened only ${MAX_NESTING} deep`;
  return isNamed
    ? 'which is read from a pipe only if that is the only path'
    : 'and is skipped; open it by itself, or use --search-archives';
}

export function noticesFor(file: File): Notice[] {
  const { path, probe, findings } = file;
  const failure = file.failure ?? file.damage;
  const notices: Notice[] = [];
  const add = (kind: Notice['kind'], text: string, isError = false): number =>
    notices.push({ kind, path, message: `${path}: ${text}`, isError });
  if (failure) {
    const message = failure.message + (failure.code === ARCHIVE ? `, ${whyClosed(file)}` : '');
    notices.push({ kind: 'failure', path, message, isError: file.isInError });
  }
  if (findings.limited) {
    add(
      'limit',
      `a regular expression or a field saw only the first ${formatBytes(file.layout.regexLimit)} of a longer line, so the result may be incomplete`,
      true,
    );
  }
  if (findings.ambiguous) add('number', findings.ambiguous);
  if (findings.ambiguousDate) add('date order', findings.ambiguousDate);
  if (findings.otherFields)
    add(
      'field',
      `its fields change further on, but the first names are used throughout: "${findings.otherFields.slice(0, 200)}"`,
    );
  if (file.isOutput) add('output', 'skipped, as the output is written to it', file.isNamed);
  if (file.isReadOnAGuess)
    add(
      'undecided',
      'too little has come to be sure of its encoding or its fields, so the likeliest are kept',
    );
  if (!probe) return notices;
  const { encoding } = probe.format;
  if (probe.isBinary)
    add('binary', file.isSkipped ? 'skipped, as it is a binary file' : 'this looks like a binary file');
  else if (findings.undecodable) add('encoding', `some bytes are not valid ${encoding} and show as \ufffd`);
  else if (probe.isWeakGuess) add('encoding', `read as ${encoding}, which is a guess`);
  return notices;
}

/** What the reader should know about how far a document's lines can be trusted. */
export function noticesOf(document: Document): Notice[] {
  return document.files.filter(hasNotices).flatMap(noticesFor);
}

/** Far quicker than asking for them, which matters in a set of thousands. */
export function hasNotices({ failure, damage, findings, probe, isOutput, isReadOnAGuess }: File): boolean {
  const { limited, ambiguous, ambiguousDate, otherFields, undecodable } = findings;
  return (
    Boolean(failure ?? damage) ||
    isReadOnAGuess ||
    Boolean(
      limited ||
      ambiguous ||
      ambiguousDate ||
      otherFields ||
      undecodable ||
      isOutput ||
      probe?.isBinary ||
      probe?.isWeakGuess,
    )
  );
}

/** A pause in a pipe is usual. Only a long wait for a verdict needs explaining. */
const UNDECIDED_MILLISECONDS = 5000;

/** Says why a file's lines are not being printed yet, and which options would settle that. */
export function undecidedNoticesOf({ files }: Document): Notice[] {
  return files
    .filter(
      ({ undecidedSince = Infinity, kind }) =>
        kind !== 'packed' && performance.now() - undecidedSince > UNDECIDED_MILLISECONDS,
    )
    .map(({ path, isProbeFinal }) => {
      const text = isProbeFinal
        ? 'waiting for more lines, to tell their fields; --format, --header or --no-header settles that'
        : 'waiting for more text, to tell its encoding and line ends; --encoding or --separator settles that';
      return { kind: 'undecided', path, message: `${path}: ${text}`, isError: false };
    });
}

/** A sentence on why an answer about these files may lack lines. */
export function caveatOf(files: readonly File[]): string | undefined {
  const errors = files
    .filter(hasNotices)
    .flatMap((file) => noticesFor(file).find(({ isError }) => isError) ?? []);
  if (errors.length > 1) return `${plural(errors.length, 'file')} could not be read in full.`;
  return errors[0] && `${errors[0].message}.`;
}
