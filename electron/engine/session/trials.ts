import { parseQuery } from '../../../shared/query/parse';
import { usesRegex } from '../../../shared/query/query';
import type { FilterSpec } from '../../../shared/view-spec';
import { Catalog } from '../files/catalog';
import type { Executor } from '../threads/executor';
import { Pool } from '../threads/pool';
import { scanSteps } from '../view/scan';
import type { View } from '../view/view';
import type { Trial } from './diagnosis';
import { Workshop } from './workshop';

// The trials that a hint needs. Each stops at its first match.

/** In milliseconds: for one trial, and for all. */
interface Budget {
  each: number;
  all: number;
}

const IN_WINDOW: Budget = { each: 20_000, all: 20_000 };
/** A script waits for these too, so of large files only the start is tried. */
const IN_TERMINAL = { small: { each: 2000, all: 2000 }, large: { each: 100, all: 300 } };
const SMALL_BYTES = 64 * 1024 * 1024;

async function keepsAny(
  workshop: Workshop,
  filter: FilterSpec,
  signal: AbortSignal,
): Promise<boolean | undefined> {
  const lease = workshop.view({
    ...filter,
    before: 0,
    after: 0,
    sort: undefined,
    unique: undefined,
    merge: undefined,
  });
  const { value: view } = lease;
  const steps = scanSteps(view, signal);
  try {
    while (view.totals().matches === 0 && !(await steps.next()).done);
    return view.totals().matches > 0;
  } finally {
    await steps.return(undefined);
    lease.release();
  }
}

/** A trial that fails or runs out of time has no outcome. Each reads a table as `view` does, by records or by lines. */
function limited(
  view: View,
  { each, all }: Budget,
  lifetime: AbortSignal,
  trial: (filter: FilterSpec, signal: AbortSignal) => ReturnType<Trial>,
): Trial {
  let endsAt: number | undefined;
  return async (filter) => {
    lifetime.throwIfAborted();
    const left = Math.min(each, (endsAt ??= performance.now() + all) - performance.now());
    if (left <= 0) return undefined;
    // A signal from `AbortSignal.timeout` that only another signal refers to is collected before it fires.
    const deadline = new AbortController();
    const timer = setTimeout(() => deadline.abort(), left);
    return trial({ ...filter, asRecords: view.fields && true }, AbortSignal.any([lifetime, deadline.signal]))
      .catch(() => undefined)
      .finally(() => clearTimeout(timer));
  };
}

export function trialsInWindow(view: View, workshop: Workshop, lifetime: AbortSignal): Trial {
  return limited(view, IN_WINDOW, lifetime, (filter, signal) => keepsAny(workshop, filter, signal));
}

/** An answer has let go of its files' bytes, so the first trial opens them again. A pipe cannot be. */
export async function withTrialsOfAnswer<T>(
  view: View,
  lifetime: AbortSignal,
  use: (keeps: Trial) => Promise<T>,
): Promise<T> {
  const { catalog, lanes } = view.context;
  const isSmall = view.document.totals().bytes <= SMALL_BYTES;
  const ignore = (): void => undefined;
  let again: { catalog: Catalog; workshop: Workshop; opened: Promise<void> } | undefined;
  // Only a regex on another thread can be stopped at the deadline.
  const pool = new Pool(1);
  let executor = lanes.scan;
  const scan: Executor = {
    get threads() {
      return executor.threads;
    },
    run: (...task) => executor.run(...task),
  };
  const open = (): NonNullable<typeof again> => {
    // Not strict, since only a job frees the room that a strict catalog unpacks into.
    const own = new Catalog({
      ...catalog.setup,
      isStrict: false,
      isWatched: false,
      remembers: false,
      onNotice: ignore,
      onError: ignore,
    });
    return { catalog: own, workshop: new Workshop(own, { ...lanes, scan }), opened: own.open() };
  };
  const trial = async (filter: FilterSpec, signal: AbortSignal): ReturnType<Trial> => {
    if (catalog.hasStream || (!isSmall && catalog.spool)) return undefined;
    const { workshop, opened } = (again ??= open());
    const { document } = again.catalog;
    await opened;
    executor = usesRegex(parseQuery(filter)) ? pool : lanes.scan;
    for (;;) {
      const isWhole = document.totals().growing === 0;
      if (await keepsAny(workshop, filter, signal)) return true;
      if (isWhole) return false;
      if (document.totals().growing > 0) await document.nextChange(signal);
    }
  };
  try {
    return await use(limited(view, IN_TERMINAL[isSmall ? 'small' : 'large'], lifetime, trial));
  } finally {
    await Promise.all([again?.catalog.close(), pool.close()]);
  }
}
