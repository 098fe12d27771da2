import { app, dialog } from 'electron';
import { messageOf } from '../../shared/errors';
import { showControls } from '../../shared/placeholders';
import { readsAPipe } from '../arguments/for-window';
import { windowAddress } from '../handover/address';
import type { Inbox } from '../handover/inbox';
import { handOverOrListen } from '../handover/role';

/** The part of a process that opens a window. */
export interface Role {
  /** Later commands open their files here. */
  inbox?: Inbox;
  /** Why they cannot, though they should. */
  problem?: string;
  /** It is not a window on a pipe. */
  keepsTabs: boolean;
}

/** Nothing if the arguments have gone to the open window. */
export async function takeRole(words: string[]): Promise<Role | undefined> {
  if (readsAPipe(words)) return { keepsTabs: false };
  let address: string;
  try {
    address = windowAddress();
  } catch (error) {
    return { keepsTabs: true, problem: `Each command opens a window of its own: ${messageOf(error)}` };
  }
  const inbox = await handOverOrListen(address, { words, folder: process.cwd() });
  return inbox && { inbox, keepsTabs: true };
}

export async function failToStart(error: unknown): Promise<void> {
  const message = showControls(messageOf(error));
  console.error(`trawl: ${message}`);
  // A desktop build is seldom started where its standard error is read.
  if (app.isPackaged && !process.stderr.isTTY) {
    await app.whenReady();
    dialog.showErrorBox('Trawl could not start', message);
  }
  app.exit(2);
}

/**
 * macOS names the files that the app is opened with in events, which may come before it is ready. The
 * returned function starts handing them on, and says whether there were any already.
 */
export function collectOpenedFiles(): (listener: (path: string) => void) => boolean {
  const early: string[] = [];
  let open = (path: string): unknown => early.push(path);
  app.on('open-file', (event, path) => {
    event.preventDefault();
    open(path);
  });
  return (listener) => {
    open = listener;
    early.forEach((path) => listener(path));
    return early.length > 0;
  };
}
