import { formatBytes } from '../../../shared/format';
import type { Notice } from '../../../shared/status';
import type { Document } from '../files/document';
import type { File } from '../files/file';

export function noticesFor(file: File): Notice[] {
  const { path, probe, findings } = file;
  const failure = file.failure ?? file.damage;
  const notices: Notice[] = [];
  const add = (kind: Notice['kind'], text: string, isError = false): number =>
    notices.push({ kind, path, message: `${path}: ${text}`, isError });
  if (failure) notices.push({ kind: 'failure', path, message: failure.message, isError: !file.isSkipped });
  if (findings.limited) {
    add(
      'limit',
      `a regular expression or a field saw only the first ${formatBytes(file.layout.regexLimit)} of a longer line, so the result may be incomplete`,
      true,
    );
  }
  if (findings.ambiguous) add('number', findings.ambiguous);
  if (file.isOutput) add('output', 'skipped, as the output is written to it', file.isNamed);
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
  return document.files.flatMap(noticesFor);
}
