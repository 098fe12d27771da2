// Runs a TypeScript script of this folder, which Node 20 cannot do alone: `node e2e/run.js bench/main`.
import { join } from 'node:path';
import { runnerImport } from 'vite';

const [script = ''] = process.argv.splice(2, 1);
/** @type {{ module: { main: () => Promise<void> } }} */
const { module } = await runnerImport(join(import.meta.dirname, `${script}.ts`));
await module.main();
