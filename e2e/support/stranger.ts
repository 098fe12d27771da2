import { chmodSync, chownSync, mkdirSync } from 'node:fs';
import type { Files } from './files';

const NOBODY = 65534;

export interface Stranger {
  /** For `spawn`. */
  ids: { uid?: number; gid?: number };
  home: string;
  env: NodeJS.ProcessEnv;
}

/** A user who has never started Trawl. Under root that is `nobody`, who can write only to their own home. */
export function strangerTo(files: Files): Stranger {
  const home = files.path('stranger');
  const ids = process.getuid?.() === 0 ? { uid: NOBODY, gid: NOBODY } : {};
  mkdirSync(home);
  chmodSync(files.folder, 0o755);
  if (ids.uid) chownSync(home, NOBODY, NOBODY);
  const { PATH, DISPLAY, XAUTHORITY } = process.env;
  return { ids, home, env: { PATH, DISPLAY, XAUTHORITY, HOME: home } };
}
