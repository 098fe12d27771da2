import { isOnPath, type Choice } from '../../base/choice';
import { errorWithCode, NOT_ONE_TEXT } from '../../base/errors';
import { Damage, type Stretch } from './input';
import { CUT_MEMBER, ENCRYPTED, faultOf, linkFault, partOf, tidyName, type Members } from './members';
import type { Outlet, Part } from './protocol';
import { dataOffsetOf, itemsOf, type ZipItem } from './zip-list';

const IS_ENCRYPTED = 1;
/** Folders, and what the Finder and Explorer leave in them. */
const NOT_A_FILE = /\/$|^__MACOSX\/|(^|\/)(\.DS_Store|Thumbs\.db)$/;

function partFor(
  zip: Stretch,
  { headerOffset, packedSize, method, flags, content }: ZipItem,
): Part | undefined {
  const offset = dataOffsetOf(zip, headerOffset);
  return offset === undefined ? undefined : partOf(zip, offset, packedSize, { method, flags, content });
}

function listItem(zip: Stretch, item: ZipItem, members: Members): void {
  const member = members.choose(item.name, item.modified);
  if (!member) return;
  if (item.isLink) return members.list({ ...member, fault: linkFault() });
  if (item.flags & IS_ENCRYPTED) return members.list({ ...member, fault: faultOf(ENCRYPTED) });
  const part = partFor(zip, item);
  members.list({ ...member, part, fault: part ? undefined : CUT_MEMBER });
}

/** Lists a zip's files. `open` is called once it is clear that it does not stand for its only one. */
export function listZip(zip: Stretch, choice: Choice | undefined, outlet: Outlet, open: () => Members): void {
  let first: ZipItem | undefined;
  let members: Members | undefined;
  let damage: Damage | undefined;
  try {
    for (const item of itemsOf(zip)) {
      if (NOT_A_FILE.test(item.name)) continue;
      if (first && !members) listItem(zip, first, (members = open()));
      first ??= item;
      if (members) listItem(zip, item, members);
      if (members?.isDone) return;
    }
  } catch (error) {
    if (!(error instanceof Damage)) throw error;
    damage = error;
  }
  if (!members && first) {
    if (first.isLink || (choice?.inner && isOnPath(choice, tidyName(first.name)))) {
      listItem(zip, first, open());
    } else {
      if (first.flags & IS_ENCRYPTED) throw errorWithCode(NOT_ONE_TEXT, ENCRYPTED);
      const part = partFor(zip, first);
      if (!part) throw new Damage();
      outlet.sign({ type: 'only', part, modified: first.modified });
    }
  }
  if (damage) throw damage;
  if (!first) open();
}
