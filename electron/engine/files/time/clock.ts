import { basename } from 'node:path';
import type { TimeOptions } from '../../../../shared/time/options';
import { timeOf, type Zone } from '../../../../shared/time/zone';
import type { Timing } from './timing';

/** Of the last stamp that names one; among several files, of the latest such stamp. */
export function lastZoneOf(timings: Timing[]): Zone | undefined {
  const lasts = timings.flatMap(
    ({ verdict }) => verdict.stamps.findLast(({ zone, isEpoch }) => zone && !isEpoch) ?? [],
  );
  return lasts.sort((a, b) => timeOf(a.zone!, a.wall) - timeOf(b.zone!, b.wall)).at(-1)?.zone;
}

/** A glob fits a file's name, or any end of its path. */
export async function zoneChooser(
  zones: TimeOptions['zones'] = [],
): Promise<(path: string) => Zone | undefined> {
  if (zones.length === 0) return () => undefined;
  const { default: picomatch } = await import('picomatch');
  const tests = zones.map(({ glob, zone }) => ({
    zone,
    regex: picomatch.makeRe(glob.replace(/^\.\//, ''), { dot: true }),
  }));
  return (path) => {
    const parts = path.split(/[\\/]/);
    const ends = [basename(path), ...parts.map((_, at) => parts.slice(at).join('/'))];
    return tests.findLast(({ regex }) => ends.some((end) => regex.test(end)))?.zone;
  };
}
