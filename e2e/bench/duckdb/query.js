// Prints the rows of one SQL query, tab-separated, as a whole process.
import { DuckDBInstance } from '@duckdb/node-api';

// What it needs is built in, so it has nothing to fetch.
const instance = await DuckDBInstance.create(':memory:', { autoinstall_known_extensions: 'false' });
const result = await (await instance.connect()).runAndReadAll(process.argv[2]);
process.stdout.write(
  result
    .getRows()
    .map((row) => `${row.join('\t')}\n`)
    .join(''),
);
