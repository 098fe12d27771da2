import { readFileSync, writeFileSync } from 'node:fs';
import { Script } from 'node:vm';
import { crc32 } from 'node:zlib';

/**
 * Takes the module's place. V8 turns away what another version of it has compiled, and then compiles as usual.
 * @param {number} build
 * @returns {string}
 */
const loaderFor = (build) => `const filename = __filename + '.source';
const { readFileSync } = require('node:fs');
const { Script } = require('node:vm');
const run = process.versions.electron
  ? require('./loader.cjs').loadCompiled(filename, ${build})
  : new Script(readFileSync(filename, 'utf8'), { filename, cachedData: readFileSync(__filename + '.compiled') }).runInThisContext();
run(exports, require, module, __filename, __dirname);
`;

/**
 * Parsing the engine would take a fifth of a short run, whichever of its features were used.
 * @param {string} path A CommonJS module.
 * @param {boolean} [runsInNode] Electron keeps what it has compiled itself.
 * @returns {void}
 */
export function precompile(path, runsInNode = true) {
  const source = `(function (exports, require, module, __filename, __dirname) {${readFileSync(path, 'utf8')}\n})`;
  writeFileSync(`${path}.source`, source);
  if (runsInNode) writeFileSync(`${path}.compiled`, new Script(source).createCachedData());
  writeFileSync(path, loaderFor(crc32(source)));
}
