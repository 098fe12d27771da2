import { UserError } from '../../../shared/errors';
import { plural } from '../../../shared/format';
import type { Notice } from '../../../shared/status';
import type { File } from '../files/file';
import type { View } from './view';
import { ViewFields } from './view-fields';

/** The files of a set tend to be alike, so a few speak for the rest. */
const DOUBTED_FILES = 5;

/** Kept up by each view as its files change, since the window asks at every update. */
const doubted = new WeakMap<View, () => ReadonlySet<File>>();

/** The guesses that were made about how the files split. */
function doubtsOf(view: View, limit: number): Notice[] {
  const { fields, document } = view;
  if (!fields) return [];
  if (!doubted.has(view))
    doubted.set(
      view,
      document.facts.select((file) => fields.doubtsAbout(file).length > 0),
    );
  const files = doubted.get(view)!();
  const shown: File[] = [];
  for (const file of files.size > 0 ? document.files : [])
    if (files.has(file) && shown.push(file) >= Math.min(limit, files.size)) break;
  const notices = shown.flatMap((file) => fields.doubtsAbout(file));
  const rest = files.size - shown.length;
  const message = `there are such doubts about the header or the fields of ${plural(rest, 'more file')}`;
  return rest > 0 ? [...notices, { kind: 'header', path: '', message, isError: false }] : notices;
}

/** The names in a view that its files do not have. Where a name may come later, that matters only if nothing was found. */
function unknownNamesOf(view: View, foundNothing: boolean, limit = Infinity): Notice[] {
  const { fields, document } = view;
  const notices: Notice[] = [];
  const wantsAll = foundNothing && view.isCaughtUp();
  const lacking = fields && view.lacking();
  for (const file of lacking?.size ? document.files : []) {
    if (notices.length >= limit) break;
    if (lacking!.has(file) && (wantsAll || fields!.refuses(file))) notices.push(fields!.noticeFor(file)!);
  }
  return notices;
}

/** What there is to say about a view's fields, for at most `limit` files of each kind. */
export function fieldNoticesOf(
  view: View,
  foundNothing = view.totals().matches === 0,
  limit = Infinity,
): Notice[] {
  return [...unknownNamesOf(view, foundNothing, limit), ...doubtsOf(view, Math.min(limit, DOUBTED_FILES))];
}

/** Throws when no file has a field that the view needs, so that there is no result rather than an empty one. */
export function refuseUnknownField(view: View): void {
  const errors = unknownNamesOf(view, false);
  if (errors[0] && errors.length === view.document.files.filter((file) => file.size > 0).length)
    throw new UserError(errors[0].message);
}

/** For names that a set's files may each lack, but not all of them. */
export function noticesOfUnknownTo({ fields, document, filter }: View, names: string[]): Notice[] {
  const files = document.files.filter((file) => file.size > 0 && fields!.shapeOf(file));
  return names.flatMap((name) => {
    const alone = new ViewFields(fields!.options, [name], filter.caseSensitive);
    const isUnknown = files.length > 0 && files.every((file) => alone.noticeFor(file));
    return isUnknown
      ? { kind: 'files', path: '', message: `no file has shown a field "${name}"`, isError: false }
      : [];
  });
}
