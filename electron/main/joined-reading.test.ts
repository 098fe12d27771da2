import { join } from 'node:path';
import { expect, test } from 'vitest';
import { NO_FILTER } from '../../shared/view-spec';
import { folderOf, inTerminal } from '../engine/testing/fronts';
import { joinedReading } from './joined-reading';

test('joined tabs keep what they share, and each its zone', async () => {
  const line = '2026-03-14 14:00:00 up\n';
  const folder = folderOf({ 'a [1].log': line, 'b.log': line });
  const paths = ['a [1].log', 'b.log'].map((name) => join(folder, name));
  const read = joinedReading(
    [
      {
        paths: [paths[0]],
        read: { encoding: 'koi8-r', rawEscapes: true, time: { zone: '+02:00' } },
        clock: '+02:00',
      },
      { paths: [paths[1]], read: { encoding: 'koi8-r' }, clock: 'Z' },
    ],
    '+02:00',
  );
  expect([read.encoding, read.rawEscapes]).toEqual(['koi8-r', undefined]);
  const { files } = await inTerminal({ paths, read }, {}, ({ jobs }, { controls }) =>
    jobs.overview({ filter: NO_FILTER }, controls),
  );
  expect(files.map(({ latest }) => latest)).toEqual([
    '2026-03-14T14:00:00.000+02:00',
    '2026-03-14T16:00:00.000+02:00',
  ]);
});
