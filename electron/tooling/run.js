// Runs the `main` of a TypeScript script, which Node 20 cannot do alone.
import { resolve } from 'node:path';
import { createRunnableDevEnvironment, resolveConfig } from 'vite';

const [script = ''] = process.argv.splice(2, 1);
const config = await resolveConfig(
  {
    configFile: false,
    logLevel: 'warn',
    environments: { script: { consumer: 'server', resolve: { external: true } } },
  },
  'serve',
);
// Vite's `runnerImport` would close before `main` could import what it loads only on demand.
const environment = createRunnableDevEnvironment('script', config, { hot: false });
await environment.init();
try {
  /** @type {{ main: () => Promise<void> | void }} */
  const { main } = await environment.runner.import(resolve(script));
  await main();
} finally {
  await environment.close();
}
