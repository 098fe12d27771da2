import { isDeepStrictEqual } from 'node:util';
import type { TimeOptions } from '../../shared/time/options';
import type { Zone } from '../../shared/time/zone';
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

interface Joined extends Pick<ViewSpec, 'paths' | 'read'> {
  /** The tab's own, if it has time. */
  clock?: Zone;
}

/** How to read some tabs' files as one view: by the options that they share, each in its own zone, and on the clock of `leader`. */
export function joinedReading(tabs: Joined[], leader?: Zone): ReadOptions {
  const options = tabs.map(({ read }) => read.time ?? {});
  const time: TimeOptions = common(options);
  const haveOwnZones = !time.zone && options.some(({ zone }) => zone);
  const zones = [
    ...tabs.flatMap(({ paths, clock }) =>
      haveOwnZones && clock ? paths.flatMap(globsFor).map((glob) => ({ glob, zone: clock })) : [],
    ),
    ...(time.zones ?? options.flatMap(({ zones = [] }) => zones)),
  ];
  if (zones.length > 0) time.zones = zones;
  if (haveOwnZones) time.zone = leader;
  return { ...common(tabs.map(({ read }) => read)), time: Object.keys(time).length > 0 ? time : undefined };
}
