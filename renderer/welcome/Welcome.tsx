import './welcome.css';
import { FlaskConical, FolderOpen } from 'lucide-react';
import type { ReactElement } from 'react';
import { useApp } from '../app/store';
import { runCommand } from '../commands/actions';
import { shortcutOf } from '../commands/shortcuts';
import { ProgressView } from '../status/ProgressView';

export function Welcome(): ReactElement {
  const task = useApp((state) => state.workspace?.task);
  return (
    <main className="welcome">
      <img src="./icon.svg" alt="" width={56} height={56} />
      <h1>Trawl</h1>
      <p className="soft">Open a text file of any size, and filter it as you type.</p>
      <div className="inline">
        <button type="button" className="button primary" autoFocus onClick={() => runCommand('open')}>
          <FolderOpen size={16} /> Open a file
        </button>
        <button
          type="button"
          className="button"
          disabled={task !== undefined}
          title="Makes a log of 1 GiB in your cache folder"
          onClick={() => runCommand('openSample')}
        >
          <FlaskConical size={16} /> Try a sample
        </button>
      </div>
      <div className="welcome-note">
        {task ? (
          <ProgressView progress={task} />
        ) : (
          <p className="hint">
            Or drop a file here, press <kbd>{shortcutOf('open')}</kbd>, or run <code>trawl FILE</code>
          </p>
        )}
      </div>
    </main>
  );
}
