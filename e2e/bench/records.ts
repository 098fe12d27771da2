import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { installLocked, root } from '../../electron/tooling/steps.js';
import { COMMAND, environmentIn } from '../support/trawl';
import { writeRequests } from './log/requests';
import { output, race } from './measure';
import { compare, startComparisons } from './report';
import type { Workbench } from './workbench';

const DUCKDB = join(root, 'e2e/bench/duckdb');

interface Work {
  name: string;
  words: string[];
  /** `$` is the file. */
  sql: string;
  target: number;
  /** The other format has none. */
  isTargetOfCsv?: boolean;
  /** Makes the two outputs comparable. */
  ours?: (rows: string[][]) => unknown[][];
  theirs?: (rows: string[][]) => unknown[][];
}

const asText = (rows: string[][]): unknown[][] => rows;
const asNumbers = (rows: string[][]): unknown[][] => rows.map(([key, ...rest]) => [key, ...rest.map(Number)]);

const WORK: Work[] = [
  {
    name: 'A numeric term',
    words: ['-c', '-q', '@status>=500'],
    sql: 'SELECT count(*) FROM $ WHERE status >= 500',
    target: 0.7,
  },
  {
    name: 'Count by a field',
    words: ['--group-by', 'service'],
    sql: 'SELECT count(*) AS n, service FROM $ GROUP BY 2 ORDER BY n DESC, 2',
    target: 0.7,
  },
  {
    name: 'Count by 50,000 users, with an aggregate',
    words: ['--group-by', 'user', '--aggregate', 'bytes'],
    sql: 'SELECT "user", count(bytes) AS n, sum(bytes), min(bytes), max(bytes), avg(bytes) FROM $ GROUP BY 1 ORDER BY n DESC, 1',
    target: 1,
    isTargetOfCsv: true,
    ours: (rows) => asNumbers(rows.slice(1).map(([user, , ...rest]) => [user!, ...rest.slice(0, 4)])),
    theirs: (rows) => asNumbers(rows.map((row) => row.slice(0, 5))),
  },
  {
    name: 'The top 20 by a column',
    words: ['--sort', 'ms', '--descending', '-m', '20', '--columns', 'path,ms'],
    sql: 'SELECT path, ms FROM $ ORDER BY ms DESC, ts LIMIT 20',
    target: 0.7,
    ours: asNumbers,
    theirs: asNumbers,
  },
];

/** Both sides are whole processes, which find the format for themselves. */
export async function records(bench: Workbench): Promise<void> {
  if (!existsSync(join(DUCKDB, 'node_modules'))) installLocked(DUCKDB);
  const env = environmentIn(mkdtempSync(join(bench.folder, 'home-')));
  const rowsOf = (...words: string[]): string[][] =>
    output(process.execPath, words, env)
      .trimEnd()
      .split('\n')
      .map((row) => row.split('\t'));
  for (const format of ['jsonl', 'csv'] as const) {
    const path = join(bench.folder, `requests.${format}`);
    writeRequests(path, format, bench.bytes / 2);
    output('sync', []);
    const source = `read_${format === 'csv' ? 'csv' : 'ndjson'}('${path.replaceAll("'", "''")}')`;
    startComparisons(`${format === 'csv' ? 'CSV' : 'JSON Lines'}, on half the size`, 'DuckDB');
    for (const { name, words, sql, target, isTargetOfCsv, ours = asText, theirs = asText } of WORK) {
      const contenders = [
        () => ours(rowsOf(COMMAND, path, ...words)),
        () =>
          theirs(
            rowsOf(
              join(DUCKDB, 'query.js'),
              sql.replace('$', () => source),
            ),
          ),
      ];
      compare(name, await race(contenders), isTargetOfCsv && format !== 'csv' ? undefined : target);
    }
    rmSync(path);
  }
}
