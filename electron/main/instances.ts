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
