import { createRequire } from 'node:module';
import { unpackedFile } from './assets';

/** A package that is loaded on first use, for those that take long to load and are seldom needed. */
export function loadLater<Package>(name: string): () => Package {
  let loaded: Package | undefined;
  return () => (loaded ??= createRequire(unpackedFile('worker.cjs'))(name) as Package);
}
