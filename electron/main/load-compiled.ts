// Loads a built module in Electron, whose V8 cannot use what the build has compiled. It is built on its own.
import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { Script } from 'node:vm';
import { crc32 } from 'node:zlib';
import { attempt, cacheFolder } from '../engine/system';

/** By then the functions that a launch needs have been compiled, and are kept with the rest. */
const WARM_MILLISECONDS = 3000;

/** V8 checks neither that compiled code is whole, nor more of its source than the length. */
const checksumOf = (compiled: Uint8Array, build: number): number => crc32(compiled, build);

function keep(path: string, script: Script, build: number): void {
  const compiled = script.createCachedData();
  const checksum = Buffer.alloc(4);
  checksum.writeUInt32LE(checksumOf(compiled, build));
  const temporary = `${path}.new`;
  mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  writeFileSync(temporary, Buffer.concat([compiled, checksum]), { mode: 0o600 });
  renameSync(temporary, path);
}

/** Runs the source, with the compiled code of an earlier launch if there is any. `build` is a checksum of the source. */
export function loadCompiled(filename: string, build: number): unknown {
  const path = join(cacheFolder(), 'code', basename(filename, '.source'));
  const { value: cachedData } = attempt(() => {
    const kept = readFileSync(path);
    const compiled = kept.subarray(0, -4);
    return kept.readUInt32LE(compiled.length) === checksumOf(compiled, build) ? compiled : undefined;
  });
  const script = new Script(readFileSync(filename, 'utf8'), { filename, cachedData });
  if (!cachedData || script.cachedDataRejected)
    setTimeout(() => attempt(() => keep(path, script, build)), WARM_MILLISECONDS).unref();
  return script.runInThisContext();
}
