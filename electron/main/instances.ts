import { app } from 'electron';
import * as v from 'valibot';
import { inheritedDescriptorOf } from '../arguments/for-window';

const handoverSchema = v.object({ words: v.array(v.string()), folder: v.string() });

/**
 * `first` has the window that later commands open their files in, and `second` has handed its arguments
 * over. A process that reads a pipe cannot hand that over, so it stands `apart`.
 */
export function takeRole(words: string[]): 'first' | 'second' | 'apart' {
  if (words.some((word) => inheritedDescriptorOf(word) !== undefined)) return 'apart';
  return app.requestSingleInstanceLock({ words, folder: process.cwd() }) ? 'first' : 'second';
}

export function onHandover(listener: (words: string[], folder: string) => void): void {
  app.on('second-instance', (_event, _argv, _folder, handover) => {
    if (v.is(handoverSchema, handover)) listener(handover.words, handover.folder);
  });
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
