import { UserError } from '../../shared/errors';
import { ProgressMeter, type Progress } from '../../shared/progress';
import { abortable, isCancellation } from '../engine/system';

interface TaskControls {
  signal: AbortSignal;
  onProgress: (progress: Pick<Progress, 'done' | 'total'>) => void;
}

interface Running {
  progress: Progress;
  controller: AbortController;
}

/** Long work that the user has asked for, such as saving, with progress and Cancel. Each tab has one at a time. */
export class Tasks {
  /** By the id of their tab, if they have one. */
  private readonly running = new Map<number | undefined, Running>();

  constructor(
    private readonly activeTabId: () => number | undefined,
    private readonly onChange: () => void,
  ) {}

  get progress(): Progress | undefined {
    return this.shown?.progress;
  }

  private get shown(): Running | undefined {
    return this.running.get(this.activeTabId()) ?? [...this.running.values()].at(-1);
  }

  async run<T>(
    label: string,
    tabId: number | undefined,
    work: (controls: TaskControls) => Promise<T>,
  ): Promise<T> {
    const other = this.running.get(tabId);
    if (other) throw new UserError(`${other.progress.label} is still going on. Wait for it, or cancel it.`);
    const meter = new ProgressMeter(label);
    const task = { progress: meter.read(0, 1), controller: new AbortController() };
    const { signal } = task.controller;
    const onProgress: TaskControls['onProgress'] = ({ done, total }) => {
      task.progress = meter.read(done, total);
      this.onChange();
    };
    this.running.set(tabId, task);
    this.onChange();
    try {
      // Work that is stuck on a disk cannot heed Cancel, and must not keep other work out.
      return await abortable(work({ signal, onProgress }), signal);
    } catch (error) {
      throw isCancellation(error) && !signal.aborted
        ? new UserError(`${label} has stopped, as its tab was closed.`)
        : error;
    } finally {
      this.running.delete(tabId);
      this.onChange();
    }
  }

  /** The one whose progress is shown. */
  cancel(): void {
    this.shown?.controller.abort();
  }

  cancelAll(): void {
    for (const { controller } of this.running.values()) controller.abort();
  }
}
