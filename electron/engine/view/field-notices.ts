import { UserError } from '../../../shared/errors';
import type { Notice } from '../../../shared/status';
import type { View } from './view';
import { ViewFields } from './view-fields';

/** The names in a view that its files do not have. Where a name may come later, that matters only if nothing was found. */
export function fieldNoticesOf(
  view: View,
  foundNothing = view.totals().matches === 0,
  limit = Infinity,
): Notice[] {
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

/** Throws when no file has a field that the view needs, so that there is no result rather than an empty one. */
export function refuseUnknownField(view: View): void {
  const errors = fieldNoticesOf(view, false);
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
