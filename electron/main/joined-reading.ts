import { isDeepStrictEqual } from 'node:util';
import type { ReadOptions, ViewSpec } from '../../shared/view-spec';

/** What all of them have. */
function common<T extends object>(all: T[]): Partial<T> {
  const isShared = ([name, value]: [string, unknown]): boolean =>
    value !== undefined && all.every((other) => isDeepStrictEqual(other[name as keyof T], value));
  return Object.fromEntries(Object.entries(all[0]!).filter(isShared)) as Partial<T>;
}

/** For a file, or all that is in a folder. */
function globsFor(path: string): string[] {
  const name = path
    .split(/[\\/]/)
    .filter(Boolean)
    .slice(-2)
    .join('/')
    .replace(/[^\w/.-]/g, '\\$&');
  return [name, `${name}/**`];
}

/** How to read some tabs' files as one view: by the options that they share, and each in its own zone. */
export function joinedReading(specs: Pick<ViewSpec, 'paths' | 'read'>[]): ReadOptions {
  const shared = common(specs.map(({ read }) => read.time ?? {}));
  const zones = specs.flatMap(({ paths, read: { time: { zone, zones = [] } = {} } }) => [
    ...(zone && !shared.zone ? paths.flatMap(globsFor).map((glob) => ({ glob, zone })) : []),
    ...(shared.zones ? [] : zones),
  ]);
  const time = zones.length > 0 ? { ...shared, zones: [...zones, ...(shared.zones ?? [])] } : shared;
  return { ...common(specs.map(({ read }) => read)), time: Object.keys(time).length > 0 ? time : undefined };
}
