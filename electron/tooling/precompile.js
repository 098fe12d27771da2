import { readFileSync, writeFileSync } from 'node:fs';
import { Script } from 'node:vm';

/** Takes the module's place. V8 turns away what another version of it has compiled, and then compiles as usual. */
const LOADER = `const { readFileSync } = require('node:fs');
const { Script } = require('node:vm');
const options = { filename: __filename + '.source', cachedData: readFileSync(__filename + '.compiled') };
new Script(readFileSync(options.filename, 'utf8'), options).runInThisContext()(exports, require, module, __filename, __dirname);
`;

/**
 * Parsing the engine would take a fifth of a short run, whichever of its features were used.
 * @param {string} path A CommonJS module.
 * @returns {void}
 */
export function precompile(path) {
  const source = `(function (exports, require, module, __filename, __dirname) {${readFileSync(path, 'utf8')}\n})`;
  writeFileSync(`${path}.source`, source);
  writeFileSync(`${path}.compiled`, new Script(source).createCachedData());
  writeFileSync(path, LOADER);
}
