import { plural } from '../../../shared/format';
import type { FileEntry, FilesAnswer, Notice, SetStatus } from '../../../shared/status';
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

/** An archive follows its members while it is read, or if it is damaged. Where they are all there is, it is not listed. */
function soleArchiveOf(files: readonly File[]): File | undefined {
  const last = files.at(-1);
  return last?.isArchive && !last.archive && (files[0] === last || files[0]!.archive === last)
    ? last
    : undefined;
}

const withoutSoleArchive = (files: readonly File[]): readonly File[] =>
  soleArchiveOf(files) ? files.slice(0, -1) : files;

export interface FilesWish {
  first: number;
  count: number;
  onlyWithMatches: boolean;
}

/** Some of the files of a set, also those that are left out. */
export function listFiles({ files, document }: Catalog, wish: FilesWish, matches?: View): FilesAnswer {
  const matchesIn = (file: File): number | undefined => matches?.countedIn(file).matches.total;
  const listed = wish.onlyWithMatches
    ? document.files.filter((file) => (matchesIn(file) ?? file.lineCount) > 0)
    : withoutSoleArchive(files);
  const allIncluded = files.length === document.files.length;
  const entries = listed.slice(wish.first, wish.first + wish.count).map((file): FileEntry => {
    const { id, path, lineCount: lines } = file;
    const place = files.indexOf(file);
    if (!allIncluded && !document.files.includes(file)) return { id, place, path, lines, isIncluded: false };
    const [note] = noticesFor(file);
    return {
      id,
      place,
      path,
      lines,
      isIncluded: true,
      matches: matchesIn(file),
      skipped: whySkipped(file),
      note: note?.message,
    };
  });
  return { entries, total: listed.length, allIncluded };
}

const labels = new WeakMap<readonly File[], Pick<SetStatus, 'root' | 'longestName'>>();

export function statusOfSet(
  { files: all, document: { files } }: Catalog,
  noticed: File[],
): Omit<SetStatus, 'withMatches'> {
  if (!labels.has(files)) {
    const root = sharedFolder(withoutSoleArchive(all).map(({ path }) => path));
    const longestName = files.reduce((longest, { path }) => Math.max(longest, path.length - root.length), 0);
    labels.set(files, { root, longestName });
  }
  const archive = soleArchiveOf(all);
  const skipped = noticed.filter((file) => file !== archive && whySkipped(file)).length;
  return {
    ...labels.get(files)!,
    files: files.length - skipped - Number(archive !== undefined && files.at(-1) === archive),
    skipped,
  };
}

/** Thousands of files could each have something to say, so several notices become one. */
export function noticesOfSet({ files }: Catalog, noticed: File[]): Notice[] {
  const archive = soleArchiveOf(files);
  const notices = noticed
    .filter((file) => (!file.isSkipped || file.isInError) && file !== archive)
    .flatMap(noticesFor);
  // The one file in which an archive is cut only repeats that.
  if (archive?.damage) return [...noticesFor(archive), ...(notices.length > 1 ? asOne(notices) : [])];
  return asOne(notices);
}

function asOne(notices: Notice[]): Notice[] {
  if (notices.length <= 1) return notices;
  const reasons = new Set(notices.map(({ path, message }) => message.replace(path, '')));
  if (reasons.size === 1 && notices[0]!.kind === 'failure')
    return [
      { ...notices[0]!, message: `${notices[0]!.message} (and ${plural(notices.length - 1, 'more file')})` },
    ];
  const errors = notices.filter(({ isError }) => isError).length;
  const message =
    errors > 0
      ? `${plural(errors, 'file')} could not be read in full.`
      : `${plural(notices.length, 'file')} may not be shown as intended.`;
  return [
    { kind: 'files', path: '', message: `${message} The list of files says why.`, isError: errors > 0 },
  ];
}
