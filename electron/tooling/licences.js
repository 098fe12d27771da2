// Vite lists the packages whose code it bundles, with their licence files. This adds what it cannot see.
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './steps.js';

/** @type {(path: string) => string} */
const installed = (path) => join(root, 'node_modules', path);

/**
 * @param {string} folder
 * @returns {void}
 */
export function completeLicences(folder) {
  for (const font of ['inter', 'jetbrains-mono'])
    copyFileSync(installed(`@fontsource-variable/${font}/LICENSE`), join(folder, `${font}.txt`));
  // Its runtime and its library are compiled into the kernel.
  const compiler = ['LICENSE', 'NOTICE'].map((name) =>
    readFileSync(installed(`assemblyscript/${name}`), 'utf8'),
  );
  writeFileSync(join(folder, 'assemblyscript.txt'), compiler.join('\n'));
}
