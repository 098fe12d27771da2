import { plural } from '../../../shared/format';
import type { FileEntry, Notice, SetStatus } from '../../../shared/status';
import { causeOf } from '../base/errors';
import type { Catalog } from '../files/catalog';
import type { File } from '../files/file';
import type { View } from '../view/view';
import { sharedFolder } from '../worker/disk/file-order';
import { noticesFor } from './notices';

function whySkipped({ failure, damage, isSkipped, lineCount }: File): string | undefined {
  const fault = failure ?? damage;
  if (fault && lineCount === 0) return causeOf(fault.cause);
  return isSkipped ? 'binary file' : undefined;
}

/** Every file of a set, also those that are left out. */
export function listEntries({ files: members, document }: Catalog, matches?: View): FileEntry[] {
  const shown = new Set(document.files);
  let next = 0;
  return members.map((file) => {
    const { id, path, lineCount: lines } = file;
    if (!shown.has(file)) return { id, path, lines };
    const position = next;
    next += lines;
    const [note] = noticesFor(file);
    return {
      id,
      path,
      lines,
      position,
      matches: matches?.countedIn(file).matches.total,
      skipped: whySkipped(file),
      note: note?.message,
    };
  });
}

const labels = new WeakMap<readonly File[], Pick<SetStatus, 'root' | 'longestName'>>();

export function statusOfSet({ files: members, document: { files } }: Catalog, matches?: View): SetStatus {
  if (!labels.has(files)) {
    const root = sharedFolder(members.map((file) => file.path));
    labels.set(files, {
      root,
      longestName: files.reduce((longest, { path }) => Math.max(longest, path.length - root.length), 0),
    });
  }
  const skipped = files.filter(whySkipped).length;
  const withMatches = matches ? files.filter((file) => matches.countedIn(file).matches.total > 0).length : 0;
  return { ...labels.get(files)!, files: files.length - skipped, skipped, withMatches };
}

/** Thousands of files could each have something to say, so several notices become one. */
export function noticesOfSet({ document }: Catalog): Notice[] {
  const notices = document.files.filter((file) => !file.isSkipped).flatMap(noticesFor);
  if (notices.length <= 1) return notices;
  const errors = notices.filter(({ isError }) => isError).length;
  const message =
    errors > 0
      ? `${plural(errors, 'file')} could not be read in full.`
      : `${plural(notices.length, 'file')} may not be shown as intended.`;
  return [
    { kind: 'files', path: '', message: `${message} The list of files says why.`, isError: errors > 0 },
  ];
}
