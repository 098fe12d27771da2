import './welcome.css';
import { FileText, FlaskConical, FolderOpen } from 'lucide-react';
import type { ReactElement } from 'react';
import { showControls } from '../../shared/placeholders';
import { ProgressView } from '../commands/ProgressView';
import { SAMPLE_SIZE } from '../../shared/sample';
import { runCommand } from '../commands/run';
import { shortcutOf } from '../commands/shortcuts';
import { useApp, useSettings } from '../hooks/stores';
import { ask } from '../state/bridge';

const SHOWN_RECENT = 5;

export function Welcome(): ReactElement {
  const task = useApp((state) => state.workspace?.task);
  const canReopen = useApp((state) => state.workspace?.canReopen);
  const recent = useSettings((settings) => settings.recent);
  return (
    <main className="welcome">
      <img src="./icon.svg" alt="" width={56} height={56} />
      <h1>Trawl</h1>
      <p className="soft">Open a text file of any size, and filter it as you type.</p>
      <div className="inline">
        <button type="button" className="button primary" autoFocus onClick={() => runCommand('open')}>
          <FileText size={16} /> Open a file
        </button>
        <button type="button" className="button" onClick={() => runCommand('openFolder')}>
          <FolderOpen size={16} /> Open a folder
        </button>
        <button
          type="button"
          className="button"
          disabled={task !== undefined}
          aria-describedby="sample-size"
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
      <p className="hint" id="sample-size">
        The sample is an outage in four services. It writes about {SAMPLE_SIZE} to your cache folder.
      </p>
      {(recent.length > 0 || canReopen) && (
        <nav className="recent" aria-label="Recent files">
          <header className="inline">
            <h2 className="menu-label spacer">Recent</h2>
            {canReopen && (
              <button type="button" className="text-button" onClick={() => runCommand('reopenTabs')}>
                Reopen closed tabs
              </button>
            )}
            <button type="button" className="text-button" onClick={() => void ask('clearRecent', {})}>
              Clear
            </button>
          </header>
          {recent.slice(0, SHOWN_RECENT).map((path, index) => (
            <button
              key={path}
              type="button"
              className="item"
              title={path}
              onClick={() => void ask('openRecent', { index })}
            >
              <span className="clipped">{showControls(path.split(/[\\/]/).at(-1)!)}</span>
              <span className="hint clipped spacer">{showControls(path.replace(/[\\/][^\\/]*$/, ''))}</span>
            </button>
          ))}
        </nav>
      )}
    </main>
  );
}
