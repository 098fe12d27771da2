import type { Fault } from '../../base/attempt';
import { isOnPath, type Choice } from '../../base/choice';
import { errorWithCode, NOT_ONE_TEXT } from '../../base/errors';
import { Damage, type Stretch } from './input';
import { CUT_MEMBER, ENCRYPTED, faultOf, linkFault, partOf, tidyName, type Members } from './members';
import type { Member, Outlet, Part } from './protocol';
import { decodeUsualEntry, isUsualMethod } from './zip-entry';
import { dataOffsetOf, itemsOf, type ZipItem } from './zip-list';

const IS_ENCRYPTED = 1;
/** Past this many files, the small ones are unpacked as they are listed. */
const MANY_MEMBERS = 200;
const SMALL_BYTES = 64 * 1024;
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
  if (part && members.count > MANY_MEMBERS && isQuick(item)) return readNow(zip, member, part, members);
  members.list({ ...member, part, fault: part ? undefined : CUT_MEMBER });
}

const isQuick = (item: ZipItem): boolean =>
  isUsualMethod(item) && Math.max(item.packedSize, item.content?.size ?? Infinity) <= SMALL_BYTES;

/** A turn of its own would cost a small file many times its unpacking. */
function readNow(zip: Stretch, member: Member, part: Part, members: Members): void {
  const isInPlace = part.entry!.method === 0;
  let fault: Fault | undefined;
  if (!isInPlace) members.begin(member);
  try {
    decodeUsualEntry(zip.input(part.offset, part.offset + part.size), part.entry!, members.writeUnpacked);
  } catch (error) {
    if (!(error instanceof Damage)) throw error;
    fault = CUT_MEMBER;
  }
  if (isInPlace) members.list({ ...member, part: { ...part, entry: undefined }, fault });
  else members.end(fault);
}

/** A zip's only file is named in the path, or it is for the globs to choose, since they did not choose the zip. */
function goesByName(choice: Choice, { name }: ZipItem): boolean {
  if (choice.inner) return isOnPath(choice, tidyName(name));
  return choice.prefix !== '' && choice.globs.some(({ leavesOut }) => !leavesOut);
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
    if (first.isLink || (choice && goesByName(choice, first))) {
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
