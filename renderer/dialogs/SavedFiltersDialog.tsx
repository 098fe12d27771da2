import { Trash2 } from 'lucide-react';
import { useState, type ReactElement, type SyntheticEvent } from 'react';
import { plural } from '../../shared/format';
import { MAX_NAME_LENGTH, MAX_SAVED_FILTERS } from '../../shared/limits';
import { showControls } from '../../shared/placeholders';
import { applySavedFilter } from '../actions/table';
import { describeTimes } from '../actions/time';
import { titleOf } from '../commands/shortcuts';
import { useSettings } from '../hooks/stores';
import { ask } from '../state/bridge';
import { showToast } from '../state/messages';
import { prefer } from '../state/settings';
import { showDialog } from '../state/store';
import type { Tab } from '../state/tab';
import { IconButton } from '../ui/IconButton';
import { Modal } from '../ui/Modal';

async function importFilters(): Promise<void> {
  const count = await ask('importFilters', {});
  if (count !== undefined) showToast(`Imported ${plural(count, 'new filter')}`);
}

async function exportFilters(): Promise<void> {
  const path = await ask('exportFilters', {});
  if (path) showToast(`Saved to ${path}`);
}

export function SavedFiltersDialog({ tab }: { tab: Tab }): ReactElement {
  const saved = useSettings((settings) => settings.savedFilters);
  const [typed, setTyped] = useState('');
  const without = (name: string): typeof saved => saved.filter((other) => other.name !== name);
  const others = without(typed.trim());
  const save = (event: SyntheticEvent): void => {
    event.preventDefault();
    if (others.length >= MAX_SAVED_FILTERS)
      return showToast(`There can be at most ${MAX_SAVED_FILTERS} saved filters.`);
    prefer({ savedFilters: [...others, { name: typed.trim(), filter: tab.state.filter }] });
    setTyped('');
  };
  return (
    <Modal title={titleOf('savedFilters')} width={520}>
      <form className="inline" onSubmit={save}>
        <input
          className="field"
          aria-label="Name"
          placeholder="A name for the current filter"
          data-first
          maxLength={MAX_NAME_LENGTH}
          value={typed}
          onChange={(event) => setTyped(event.target.value)}
        />
        <button className="button primary" disabled={!typed.trim() || tab.state.filterProblem !== undefined}>
          {others.length < saved.length ? 'Replace' : 'Save'}
        </button>
      </form>
      {saved.length === 0 && <p className="empty">No saved filters yet.</p>}
      <ul className="listing">
        {saved.map(({ name, filter }) => (
          <li key={name}>
            <button
              type="button"
              className="item"
              onClick={() => {
                showDialog(undefined);
                applySavedFilter(tab, filter);
              }}
            >
              <span className="clipped leading">{showControls(name)}</span>
              <code className="soft clipped">
                {showControls(
                  [filter.query, ...describeTimes(filter, tab.state.status.time?.clock)]
                    .filter(Boolean)
                    .join(' · '),
                )}
              </code>
            </button>
            <IconButton
              icon={Trash2}
              label={`Delete ${name}`}
              onClick={() => prefer({ savedFilters: without(name) })}
            />
          </li>
        ))}
      </ul>
      <div className="inline">
        <button type="button" className="button" onClick={() => void importFilters()}>
          Import…
        </button>
        <button
          type="button"
          className="button"
          disabled={saved.length === 0}
          onClick={() => void exportFilters()}
        >
          Export…
        </button>
      </div>
    </Modal>
  );
}
