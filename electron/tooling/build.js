import { execFileSync } from 'node:child_process';
import { chmodSync, mkdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';

import { build } from 'vite';
import { completeLicences } from './licences.js';
import { precompile } from './precompile.js';
import { root } from './steps.js';

const dist = join(root, 'dist');

/**
 * @param {string} name
 * @param {string} entry
 * @returns {void}
 */
function buildWebAssembly(name, entry) {
  const words = [
    ...['node_modules/assemblyscript/bin/asc.js', `electron/engine/worker/kernel/assembly/${entry}`],
    ...[
      '--outFile',
      `dist/${name}.wasm`,
      '-O3',
      '--enable',
      'simd',
      '--runtime',
      'minimal',
      '--noAssert',
      '--use',
      'abort=',
    ],
  ];
  execFileSync(process.execPath, words, { cwd: root, stdio: ['ignore', 2, 2] });
}

/** These take a tenth of a short run to load, with the streams and sockets behind them, and most runs need none. */
const SLOW_BUILT_INS = /require\(["`]node:(child_process|tty|v8|vm|worker_threads|zlib)["`]\)/g;

/** Loads them on first use. @type {import('vite').Plugin} */
const deferBuiltIns = {
  name: 'defer-built-ins',
  // The downloader is in no hurry, and others' code may want more of a module than its members.
  renderChunk: (code, { name }) =>
    name === 'download'
      ? code
      : code.replace(
          SLOW_BUILT_INS,
          (load) => `new Proxy({}, { get: (held, name) => (held.module ??= ${load})[name] })`,
        ),
};

/**
 * CommonJS, because Node starts it sooner and a sandboxed preload can be nothing else.
 * @param {string} name
 * @param {string} entry
 * @returns {Promise<unknown>}
 */
function buildForNode(name, entry) {
  /** @type {{ dependencies: Record<string, string> }} */
  const { dependencies } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  return build({
    root,
    configFile: false,
    logLevel: 'warn',
    plugins: name === 'trawl' || name === 'worker' ? [deferBuiltIns] : [],
    ssr: { noExternal: true, external: Object.keys(dependencies) },
    build: {
      ssr: true,
      target: 'node20',
      minify: true,
      outDir: dist,
      emptyOutDir: false,
      license: { fileName: `licenses/${name}.md` },
      rolldownOptions: {
        input: { [name]: entry },
        // The terminal defers what the window needs at once, and they share their code.
        checks: { ineffectiveDynamicImport: false },
        output: {
          format: 'cjs',
          entryFileNames: '[name].cjs',
          chunkFileNames: `${name}/[name].cjs`,
          dynamicImportInCjs: false,
          // The window cannot load more of itself from a desktop build's archive.
          codeSplitting: name === 'trawl',
        },
      },
    },
  });
}

/** Everything but the page. @returns {Promise<void>} */
export async function buildElectronSide() {
  buildWebAssembly('kernel', 'index.ts');
  buildWebAssembly('codecs', 'codecs.ts');
  await buildForNode('trawl', 'electron/cli/trawl.ts');
  precompile(join(dist, 'trawl/engine.cjs'));
  await buildForNode('main', 'electron/main/main.ts');
  precompile(join(dist, 'main.cjs'), false);
  await buildForNode('loader', 'electron/main/load-compiled.ts');
  await buildForNode('worker', 'electron/engine/threads/worker.ts');
  precompile(join(dist, 'worker.cjs'));
  await buildForNode('unpacker', 'electron/engine/threads/unpack-worker.ts');
  await buildForNode('preload', 'electron/preload/preload.ts');
  chmodSync(join(dist, 'trawl.cjs'), 0o755);
}

/** @returns {Promise<void>} */
export async function buildAll() {
  rmSync(dist, { recursive: true, force: true });
  mkdirSync(dist);
  await buildElectronSide();
  await build({ configFile: join(root, 'renderer/vite.config.js'), logLevel: 'warn' });
  completeLicences(join(dist, 'licenses'));
}
