import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { cpus, totalmem } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { cacheFolder } from '../../electron/engine/system';
import { Pool } from '../../electron/engine/threads/pool';
import { formatBytes } from '../../shared/format';
import { prepareDesktop } from '../support/desktop';
import { fields } from './fields';
import { indexing } from './indexing';
import { launching, otherViewers } from './launching';
import { following, manyFiles } from './live';
import { writeLog } from './log/piece';
import { packed } from './packed';
import { otherText, queries } from './queries';
import { records } from './records';
import { remembering } from './remembering';
import { saving } from './saving';
import { coldAndLarge, narrowing, wholeProcess } from './scaling';
import { templates } from './templates';
import { time, timeRemembered } from './time';
import { pasting, typing } from './typing';
import { afterMuchUse, inTheWindow } from './window';
import { Workbench } from './workbench';

type Sections = Record<string, (bench: Workbench) => Promise<void>>;

const USUAL: Sections = { index: indexing, queries, narrowing, typing, pasting, window: inTheWindow };
/** These take long or need much disk, and most need Linux. */
const SECTIONS: Sections = {
  ...USUAL,
  text: otherText,
  fields,
  records,
  time,
  templates,
  folder: manyFiles,
  packed,
  saving,
  terminal: wholeProcess,
  launch: launching,
  follow: following,
  use: afterMuchUse,
  viewers: otherViewers,
  large: coldAndLarge,
  remember: remembering,
  'time-remembered': timeRemembered,
};

export async function main(): Promise<void> {
  const { values } = parseArgs({
    options: {
      file: { type: 'string' },
      mib: { type: 'string' },
      only: { type: 'string' },
      all: { type: 'boolean' },
    },
  });
  const names = values.only?.split(',') ?? Object.keys(values.all ? SECTIONS : USUAL);
  if (!names.every((name) => name in SECTIONS))
    throw new Error(`--only takes some of: ${Object.keys(SECTIONS).join(',')}`);

  // Node would read these certificates at every start, and Trawl has no use for them.
  delete process.env.NODE_EXTRA_CA_CERTS;
  mkdirSync(cacheFolder(), { recursive: true });
  // Not the system's temporary folder, which may be memory.
  const folder = mkdtempSync(join(cacheFolder(), 'bench-'));
  const stopDesktop = await prepareDesktop();
  const pool = new Pool();
  try {
    await pool.warmUp();
    const file = values.file ? resolve(process.env.INIT_CWD ?? '', values.file) : join(folder, 'sample.log');
    if (!values.file) writeLog(file, Number(values.mib ?? 2048) * 2 ** 20);
    const bench = new Workbench(file, folder, pool);
    const machine = `${cpus()[0]?.model}, ${pool.threads} threads, ${formatBytes(totalmem())}, Node ${process.versions.node}`;
    console.log(`${formatBytes(bench.bytes)} on ${machine}`);
    for (const name of names) await SECTIONS[name]!(bench);
  } finally {
    stopDesktop();
    await pool.close();
    rmSync(folder, { recursive: true, force: true });
  }
}
