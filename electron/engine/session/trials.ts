import type { FilterSpec } from '../../../shared/view-spec';
import { Catalog } from '../files/catalog';
import { scanSteps } from '../view/scan';
import type { View } from '../view/view';
import type { Trial } from './diagnosis';
import { Workshop } from './workshop';

// The trials that a hint needs. Each stops at its first match.

const WINDOW_MILLISECONDS = 20_000;
/** A script waits for these too, so of large files only the start is tried. */
const TERMINAL_MILLISECONDS = { small: 3000, large: 250 };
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

/** A trial that fails or runs out of time has no outcome. */
function within(
  milliseconds: number,
  lifetime: AbortSignal,
  trial: (filter: FilterSpec, signal: AbortSignal) => ReturnType<Trial>,
): Trial {
  // A signal from `AbortSignal.timeout` that only another signal refers to is collected before it fires.
  const deadline = new AbortController();
  const signal = AbortSignal.any([lifetime, deadline.signal]);
  let timer: NodeJS.Timeout | undefined;
  return async (filter) => {
    lifetime.throwIfAborted();
    timer ??= setTimeout(() => deadline.abort(), milliseconds).unref();
    return signal.aborted ? undefined : trial(filter, signal).catch(() => undefined);
  };
}

export function trialsInWindow(workshop: Workshop, lifetime: AbortSignal): Trial {
  return within(WINDOW_MILLISECONDS, lifetime, (filter, signal) => keepsAny(workshop, filter, signal));
}

/** An answer has let go of its files' bytes, so they are opened again. A pipe cannot be. */
export function trialsOfAnswer(
  { context: { catalog, lanes }, document }: View,
  lifetime: AbortSignal,
): Trial {
  const isSmall = document.totals().bytes <= SMALL_BYTES;
  const ignore = (): void => undefined;
  return within(TERMINAL_MILLISECONDS[isSmall ? 'small' : 'large'], lifetime, async (filter, signal) => {
    if (catalog.hasStream || (!isSmall && catalog.spool)) return undefined;
    // Not strict, since only a job frees the room that a strict catalog unpacks into.
    const again = new Catalog({
      ...catalog.setup,
      isStrict: false,
      isWatched: false,
      remembers: false,
      onNotice: ignore,
      onError: ignore,
    });
    try {
      await again.open();
      const workshop = new Workshop(again, lanes);
      for (;;) {
        const isWhole = again.document.totals().growing === 0;
        if (await keepsAny(workshop, filter, signal)) return true;
        if (isWhole) return false;
        if (again.document.totals().growing > 0) await again.document.nextChange(signal);
      }
    } finally {
      await again.close();
    }
  });
}
