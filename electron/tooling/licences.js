// Vite lists the packages whose code it bundles, with their licence files. This adds what it cannot see.
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './steps.js';

/** @type {(path: string) => string} */
const installed = (path) => join(root, 'node_modules', path);

/** It ships no licence file. Its code opens with whose it is, and that the terms are MIT's. @returns {string} */
function noticeOfXzDecompress() {
  const code = readFileSync(installed('xz-decompress/dist/package/xz-decompress.js'), 'utf8');
  const authors = code.slice('/*!'.length, code.indexOf('*/')).replace(/^ \* /gm, '').trim();
  const { author } = JSON.parse(readFileSync(installed('xz-decompress/package.json'), 'utf8'));
  const ours = readFileSync(join(root, 'LICENSE'), 'utf8');
  return `By ${author}.\n${authors}\n\n${ours.slice(ours.indexOf('Permission is hereby'))}`;
}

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
  const decoder = join(folder, 'decoder.md');
  writeFileSync(
    decoder,
    readFileSync(decoder, 'utf8').replace(
      /^## xz-decompress .*\n/m,
      (title) => `${title}\n${noticeOfXzDecompress()}`,
    ),
  );
}
