import { UserError } from '../../shared/errors';
import { ProgressMeter, type Progress } from '../../shared/progress';
import { abortable } from '../engine/system';

interface TaskControls {
  signal: AbortSignal;
  onProgress: (progress: Pick<Progress, 'done' | 'total'>) => void;
}

/** Long work that the user has asked for, such as saving: one at a time, with progress and Cancel. */
export class Tasks {
  progress?: Progress;
  private controller?: AbortController;

  constructor(private readonly onChange: () => void) {}

  async run<T>(label: string, work: (controls: TaskControls) => Promise<T>): Promise<T> {
    if (this.progress)
      throw new UserError(`${this.progress.label} is still going on. Wait for it, or cancel it.`);
    const controller = (this.controller = new AbortController());
    const { signal } = controller;
    const meter = new ProgressMeter(label);
    const onProgress: TaskControls['onProgress'] = ({ done, total }) => {
      if (signal.aborted) return;
      this.progress = meter.read(done, total);
      this.onChange();
    };
    onProgress({ done: 0, total: 1 });
    try {
      // Work that is stuck on a disk cannot heed Cancel, and must not keep other work out.
      return await abortable(work({ signal, onProgress }), signal);
    } finally {
      controller.abort();
      this.progress = undefined;
      this.onChange();
    }
  }

  cancel(): void {
    this.controller?.abort();
  }
}
