// Runs the app with the page served by Vite, which reloads it in place. A change to any other code
// rebuilds that and starts the app again.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { watch } from 'node:fs';
import { join } from 'node:path';
import { createServer } from 'vite';
import { buildElectronSide } from './build.js';
import { root } from './steps.js';

const SETTLE_MILLISECONDS = 150;

const server = await (await createServer({ configFile: join(root, 'renderer/vite.config.js') })).listen();
const env = { ...process.env, TRAWL_DEV_SERVER: server.resolvedUrls?.local[0] };

/** @returns {import('node:child_process').ChildProcess} */
function startApp() {
  const child = spawn(process.execPath, [join(root, 'dist/trawl.cjs'), ...process.argv.slice(2)], {
    env,
    stdio: 'inherit',
  });
  return child.on('exit', (code) => process.exit(code ?? 0));
}

let app = startApp();
let restarts = Promise.resolve();

/** @returns {Promise<void>} */
async function restart() {
  await buildElectronSide();
  app.removeAllListeners('exit').kill();
  await once(app, 'exit');
  app = startApp();
}

/** @type {NodeJS.Timeout | undefined} */
let timer;
for (const folder of ['electron', 'shared']) {
  watch(join(root, folder), { recursive: true }, () => {
    clearTimeout(timer);
    timer = setTimeout(() => (restarts = restarts.then(restart).catch(console.error)), SETTLE_MILLISECONDS);
  });
}
