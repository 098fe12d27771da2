#!/usr/bin/env node
import { messageOf } from '../../shared/errors';
import { completeView, parseArguments } from '../arguments/parse';
import { flush, report, writeOut } from './terminal';

async function run(words: string[]): Promise<number> {
  const parsed = parseArguments(words, { folder: process.cwd() });
  if ('text' in parsed) {
    await writeOut(parsed.text);
    return 0;
  }
  if (parsed.warning) report(parsed.warning);
  // Each front is loaded only when it is used, so that a small count starts fast.
  if (parsed.output) return (await import('./answer')).answer(await completeView(parsed), parsed.output);
  return (await import('./open-window')).openWindow(words);
}

// npm runs scripts in the package's folder, but the paths were typed somewhere else.
if (
  process.env.npm_package_name === 'trawl' &&
  process.env.INIT_CWD &&
  /^(start|dev)$/.test(process.env.npm_lifecycle_event ?? '')
) {
  process.chdir(process.env.INIT_CWD);
}

void run(process.argv.slice(2))
  .catch((error: unknown) => (report(messageOf(error)), 2))
  .then((status) => flush().then(() => process.exit(status)));
