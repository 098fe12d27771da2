// Runs the `main` of a TypeScript script, which Node 20 cannot do alone.
import { resolve } from 'node:path';
import { runnerImport } from 'vite';

const [script = ''] = process.argv.splice(2, 1);
/** @type {{ module: { main: () => Promise<void> | void } }} */
const { module } = await runnerImport(resolve(script));
await module.main();
