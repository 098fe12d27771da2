import { rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { COMMAND } from '../support/trawl';
import { output, race } from './measure';
import { compare, startComparisons } from './report';
import type { Workbench } from './workbench';

export async function saving({ file, folder }: Workbench): Promise<void> {
  const target = join(folder, 'saved.log');
  const sizeAfter =
    (command: string, ...words: string[]) =>
    (): number => {
      output(command, words);
      return statSync(target).size;
    };
  const prepare = (): void => {
    rmSync(target, { force: true });
    output('sync', []);
  };
  const contenders = [
    sizeAfter(process.execPath, COMMAND, '-o', target, file),
    sizeAfter('sh', '-c', 'cp --reflink=never "$0" "$1" && sync', file, target),
  ];
  startComparisons('Saving', '`cp` and `sync`');
  compare('Every line, as a whole process', await race(contenders, { rounds: 3, prepare }), 2);
  prepare();
}
