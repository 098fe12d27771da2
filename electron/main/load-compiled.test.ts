import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { cacheFolder } from '../engine/system';
import { loadCompiled } from './load-compiled';

// V8 would otherwise reuse what this process has compiled, and never look at the kept code.
setFlagsFromString('--no-compilation-cache');

let home;
const kept = () => join(cacheFolder(), 'code', 'main.cjs');

beforeEach(() => {
  vi.useFakeTimers();
  home = mkdtempSync(join(tmpdir(), 'trawl-'));
  for (const name of ['XDG_CACHE_HOME', 'LOCALAPPDATA', 'HOME']) vi.stubEnv(name, home);
});
afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllEnvs();
  rmSync(home, { recursive: true });
});

function launch(answer, build) {
  writeFileSync(join(home, 'main.cjs.source'), `(function () { return ${answer}; })`);
  const result = loadCompiled(join(home, 'main.cjs.source'), build)();
  vi.runAllTimers();
  return result;
}

test('compiled code serves its own build, and no other of the same length', () => {
  expect(launch(11, 1)).toBe(11);
  // Only the kept code can give this answer.
  expect(launch(22, 1)).toBe(11);
  expect(launch(22, 2)).toBe(22);
});

test.each([
  ['empty', () => Buffer.alloc(0)],
  ['cut', (bytes) => bytes.subarray(0, bytes.length / 2)],
  ['altered', (bytes) => bytes.map((byte, at) => (at === bytes.length - 40 ? ~byte : byte))],
])('compiled code that is %s is passed over, and made anew', (_, damage) => {
  launch(11, 1);
  writeFileSync(kept(), damage(readFileSync(kept())));
  expect(launch(22, 1)).toBe(22);
  expect(launch(33, 1)).toBe(22);
});

test('a cache folder that cannot be written costs only speed', () => {
  vi.stubEnv('XDG_CACHE_HOME', join(home, 'main.cjs.source'));
  vi.stubEnv('LOCALAPPDATA', join(home, 'main.cjs.source'));
  vi.stubEnv('HOME', join(home, 'main.cjs.source'));
  expect(launch(11, 1)).toBe(11);
  expect(existsSync(kept())).toBe(false);
});
