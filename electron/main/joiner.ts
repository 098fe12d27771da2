import { isDeepStrictEqual } from 'node:util';
import { UserError } from '../../shared/errors';
import type { Zone } from '../../shared/time/zone';
import { NO_FILTER, type FilterSpec, type ViewSpec } from '../../shared/view-spec';
import { inNaturalOrder } from '../engine';
import { joinedReading } from './joined-reading';
import type { Tab } from './tab';

/** One view of some tabs' files, with the filter and the clock of `leader`. */
export function joinedView(tabs: Tab[], leader: Tab | undefined, change: Partial<FilterSpec>): ViewSpec {
  if (new Set(tabs.map(({ session }) => session)).size < 2)
    throw new UserError('Open two or more files first');
  const clockOf = (tab?: Tab): Zone | undefined => tab?.browser.status().time?.clock;
  // Globs hold for all the paths, so they stay only if every folder had the same.
  const [globs, ...others] = tabs.filter(({ browser }) => browser.status().set).map(({ spec }) => spec.globs);
  return {
    paths: inNaturalOrder([...new Set(tabs.flatMap(({ spec }) => spec.paths))]),
    filter: { ...(leader?.browser.screen.filter ?? NO_FILTER), ...change },
    read: joinedReading(
      tabs.map((tab) => ({ ...tab.spec, clock: clockOf(tab) })),
      clockOf(leader),
    ),
    searchesArchives: tabs.some(({ spec }) => spec.searchesArchives) || undefined,
    maxUnpacked: Math.max(...tabs.map(({ spec }) => spec.maxUnpacked ?? 0)) || undefined,
    globs: others.every((other) => isDeepStrictEqual(other, globs)) ? globs : undefined,
    excluded: tabs.some(({ spec }) => spec.excluded)
      ? tabs.flatMap(({ spec }) => spec.excluded ?? [])
      : undefined,
  };
}
