import { UserError } from '../../../../shared/errors';
import type { Fault } from '../../base/attempt';
import { lacksMemory, TOO_LARGE } from './decode';
import { Damage, type Stretch } from './input';
import { CUT_MEMBER, ENCRYPTED, faultOf, linkFault, type Members } from './members';
import type { Member } from './protocol';
import { ARCHIVE_PATH, LIST_PATH, runSevenZip, type Run } from './seven-zip';

/** Any password keeps it from asking for one. */
const WORDS = ['-t7z', '-p-', '-sccUTF-8', '-bd', '-bsp0'];
/** It compares each name with each one that is left out, so only the largest are. The others' bytes are dropped here. */
const MAX_LEFT_OUT = 1000;
const [START_BYTES, PACKED_HEADER] = [32, 0x17];
const MAX_LISTING_BYTES = 256 * 1024 * 1024;

/** A file as 7-Zip lists it. It writes `_` for a control character, so no name spans lines. */
interface Item {
  path: string;
  size: number;
  member?: Member;
}

const readerOf = (archive: Stretch): Pick<Run, 'read' | 'archiveSize'> => ({
  archiveSize: archive.size,
  read: (target, offset) => archive.readInto(target, offset),
});

/** The list of files is then itself packed, with AES among its methods. */
function hidesItsNames(archive: Stretch): boolean {
  const start = archive.read(0, START_BYTES);
  if (start.length < START_BYTES) return false;
  const header = archive.read(START_BYTES + Number(start.readBigUInt64LE(12)), 256);
  return header[0] === PACKED_HEADER && header.includes('06f10701', 'hex');
}

async function listingOf(archive: Stretch): Promise<string> {
  if (hidesItsNames(archive)) throw new UserError(ENCRYPTED);
  const decoder = new TextDecoder();
  let listing = '';
  const isListed = await runSevenZip({
    ...readerOf(archive),
    words: ['l', '-slt', '-ba', ...WORDS, ARCHIVE_PATH],
    write: (bytes) => {
      listing += decoder.decode(bytes, { stream: true });
      if (listing.length > MAX_LISTING_BYTES) throw new UserError('has too many files to be listed');
    },
    onLine: () => undefined,
  });
  if (isListed) return listing;
  throw new UserError(
    'the 7z archive is cut or damaged, or is one of several volumes; without the list at its end nothing can be read',
  );
}

function* itemsOf(listing: string, members: Members): Generator<Item> {
  for (const text of listing.split('\n\n')) {
    const field = (name: string): string | undefined =>
      text
        .split('\n')
        .find((line) => line.startsWith(`${name} = `))
        ?.slice(name.length + 3);
    const [path, attributes = ''] = [field('Path'), field('Attributes')];
    if (path === undefined && text.trim() !== '') throw new Damage();
    if (path === undefined || /^[A-Z]*D/.test(attributes) || field('Folder') === '+') continue;
    // It writes local time.
    const member = members.choose(path, Date.parse(field('Modified')?.replace(' ', 'T') ?? ''));
    const size = Number(field('Size'));
    const isEncrypted = field('Encrypted') === '+' && size > 0;
    const fault = / l[-r]/.test(attributes) ? linkFault() : isEncrypted ? faultOf(ENCRYPTED) : undefined;
    if (member && fault) members.list({ ...member, fault });
    yield { path, size, member: fault ? undefined : member };
  }
}

/** Names that 7-Zip can be given in a list, and that stand for nothing that is wanted. */
function leftOut(items: Item[]): string[] {
  const needed = new Set<string>();
  for (const { path, member } of items)
    for (const steps = member ? path.toLowerCase().split('/') : []; steps.length > 0; steps.pop())
      needed.add(steps.join('/'));
  return items
    .filter(({ path }) => !needed.has(path.toLowerCase()) && /^[^\s"/](.*[^\s"])?$/.test(path))
    .sort((a, b) => b.size - a.size)
    .slice(0, MAX_LEFT_OUT)
    .map(({ path }) => path);
}

/** Files are often packed as one stream, so all the wanted ones are unpacked in one go. */
export async function readSevenZip(archive: Stretch, open: () => Members): Promise<void> {
  const members = open();
  const items = [...itemsOf(await listingOf(archive), members)];
  const waiting = new Set(items.filter(({ member }) => member));
  if (waiting.size === 0) return;
  const byPath = new Map<string, Item[]>();
  for (const item of items) if (!byPath.get(item.path)?.push(item)) byPath.set(item.path, [item]);
  let left = 0;
  let fault: Fault | undefined;
  let isOpen = false;
  const end = (): void => {
    members.end(fault ?? (left === 0 ? undefined : CUT_MEMBER));
    isOpen = false;
  };
  const isWhole = await runSevenZip({
    ...readerOf(archive),
    // It names each file on standard error just before it writes that file's bytes.
    words: ['x', '-so', '-bb1', '-bso2', '-spd', '-scsUTF-8', `-x@${LIST_PATH}`, ...WORDS, ARCHIVE_PATH],
    list: leftOut(items).join('\n'),
    write: (bytes) => {
      left -= bytes.length;
      members.writeUnpacked(bytes);
    },
    onLine: (line) => {
      if (line.startsWith('ERROR: ')) fault = lacksMemory(line) ? faultOf(TOO_LARGE) : problemOf(line);
      if (!/^[-T] /.test(line)) return;
      end();
      const item = byPath.get(line.slice(2))?.shift();
      [left, fault] = [item?.size ?? 0, undefined];
      if ((isOpen = item !== undefined && waiting.delete(item))) members.begin(item.member!);
    },
  });
  const last = fault;
  if (isOpen) end();
  for (const { member } of waiting) members.list({ ...member!, fault: last ?? CUT_MEMBER });
  if (!isWhole && waiting.size > 0 && !members.isDone) throw new Damage();
}

function problemOf(line: string): Fault {
  return line.startsWith('ERROR: Unsupported Method')
    ? faultOf('is packed by a method that cannot be read')
    : CUT_MEMBER;
}
