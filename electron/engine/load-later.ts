import { createRequire } from 'node:module';

/** A package that is loaded on first use, for those that take long to load and are seldom needed. */
export function loadLater<Package>(name: string): () => Package {
  let loaded: Package | undefined;
  return () => (loaded ??= createRequire(import.meta.filename)(name) as Package);
}
