import { UserError } from '../../../shared/errors';
import type { Notice } from '../../../shared/status';
import type { View } from './view';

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
