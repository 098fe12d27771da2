import { utimesSync } from 'node:fs';
import { join } from 'node:path';
import type { TimeOptions } from '../../../shared/time/options';
import { NO_FILTER } from '../../../shared/view-spec';
import { folderOf, inTerminal, TEXT_STYLE } from './fronts';

export interface Circumstances {
  name?: string;
  modified?: string;
  time?: TimeOptions;
}

/** What the terminal says of each entry of a file: `time level`, as `--columns _time,_level` prints them. */
export function stampsRead(
  content: string[] | Uint8Array,
  { name = 'a.log', modified = '2026-12-01', time }: Circumstances = {},
): Promise<{ entries: string[]; notices: string[] }> {
  const bytes = Array.isArray(content) ? content.map((line) => `${line}\n`).join('') : content;
  const path = join(folderOf({ [name]: bytes }), name);
  utimesSync(path, new Date(modified), new Date(modified));
  return inTerminal({ paths: [path], read: { time } }, {}, async ({ jobs }, terminal) => {
    const { notices } = await jobs.print(
      { filter: NO_FILTER },
      { ...TEXT_STYLE, columns: { names: ['_time', '_level'], format: 'tsv' } },
      terminal.controls,
    );
    return {
      entries: terminal.text.replaceAll('\t', ' ').split('\n').slice(0, -1),
      notices: notices.map(({ message }) => message),
    };
  });
}
