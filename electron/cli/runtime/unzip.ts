import { createWriteStream } from 'node:fs';
import { mkdir, symlink } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { openPromise } from 'yauzl';

const KIND = 0o170000;
const LINK = 0o120000;
const EXECUTABLE = 0o100;

/** Unpacks a runtime, with the modes and links that macOS's frameworks need. yauzl refuses names that lead outside. */
export async function unzip(
  archive: string,
  folder: string,
  isWanted: (name: string) => boolean = () => true,
): Promise<void> {
  const zip = await openPromise(archive, { lazyEntries: true });
  const links: [target: string, path: string][] = [];
  for await (const entry of zip.eachEntry()) {
    if (!isWanted(entry.fileName)) continue;
    const path = join(folder, entry.fileName);
    const isFolder = entry.fileName.endsWith('/');
    await mkdir(isFolder ? path : dirname(path), { recursive: true });
    if (isFolder) continue;
    const mode = entry.externalFileAttributes >>> 16;
    const content = await zip.openReadStreamPromise(entry);
    if ((mode & KIND) === LINK) links.push([await text(content), path]);
    else await pipeline(content, createWriteStream(path, { mode: mode & EXECUTABLE ? 0o755 : 0o644 }));
  }
  // Last, so that nothing is written through one.
  for (const [target, path] of links) await symlink(target, path);
}
