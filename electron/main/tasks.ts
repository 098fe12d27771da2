import { UserError } from '../../shared/errors';
import { ProgressMeter, type Progress } from '../../shared/progress';

export type ReportProgress = (done: number, total?: number) => void;

/** Long work that the user has asked for, such as saving: one at a time, with progress and Cancel. */
export class Tasks {
  progress?: Progress;
  private controller?: AbortController;

  constructor(private readonly onChange: () => void) {}

  async run<T>(label: string, work: (signal: AbortSignal, report: ReportProgress) => Promise<T>): Promise<T> {
    if (this.progress)
      throw new UserError(`${this.progress.label} is still going on. Wait for it, or cancel it.`);
    const meter = new ProgressMeter(label);
    const report: ReportProgress = (done, total) => {
      this.progress = meter.read(done, total);
      this.onChange();
    };
    this.controller = new AbortController();
    report(0, 1);
    try {
      return await work(this.controller.signal, report);
    } finally {
      this.progress = undefined;
      this.onChange();
    }
  }

  cancel(): void {
    this.controller?.abort();
  }
}
