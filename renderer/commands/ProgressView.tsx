import './progress.css';
import type { ReactElement } from 'react';
import { describeProgress, percentOf, type Progress } from '../../shared/progress';
import { runCommand } from './run';

export function ProgressView({ progress }: { progress: Progress }): ReactElement {
  const percent = percentOf(progress);
  const description = describeProgress(progress);
  return (
    <div className="progress">
      <div
        className="progress-track"
        role="progressbar"
        aria-label={progress.label}
        aria-valuenow={percent}
        aria-valuetext={description}
      >
        <div
          className={percent === undefined ? 'is-endless' : undefined}
          style={{ width: `${percent ?? 30}%` }}
        />
      </div>
      <span className="figures soft clipped">
        {progress.label} {description}
      </span>
      <button
        type="button"
        className="button small"
        title="Esc, outside a text box"
        onClick={() => runCommand('cancel')}
      >
        Cancel
      </button>
    </div>
  );
}
