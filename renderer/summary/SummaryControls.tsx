import { X } from 'lucide-react';
import type { ReactElement } from 'react';
import { useStore } from 'zustand';
import { MAX_AGGREGATES } from '../../shared/limits';
import { showControls } from '../../shared/placeholders';
import { PERCENTILES, type SummarySpec } from '../../shared/summary';
import { ask } from '../state/bridge';
import type { Tab } from '../state/tab';
import { Choice } from '../ui/Form';
import { labelOfField } from './figures';

const NO_NAMES: string[] = [];

/** Groups can be ranked only by a column that is still there. */
function withSoundRanking({ rankBy, ...spec }: SummarySpec): SummarySpec {
  const isShown =
    rankBy &&
    spec.groupBy !== undefined &&
    spec.aggregates.includes(rankBy.field) &&
    (spec.percentiles || !PERCENTILES.some((name) => name === rankBy.statistic));
  return isShown ? { ...spec, rankBy } : spec;
}

function Chip({ name, onRemove }: { name: string; onRemove: () => void }): ReactElement {
  return (
    <button type="button" className="button small chip" aria-label={`Remove ${name}`} onClick={onRemove}>
      <span className="clipped">{showControls(name)}</span>
      <X size={12} />
    </button>
  );
}

export function SummaryControls({
  tab,
  spec,
  lookupName,
}: {
  tab: Tab;
  spec: SummarySpec;
  lookupName?: string;
}): ReactElement {
  const names = useStore(tab.store, ({ fields }) => fields?.names ?? NO_NAMES);
  const isLog = useStore(tab.store, ({ status }) => status.time !== undefined);
  const isSet = useStore(tab.store, ({ status }) => status.set !== undefined);
  const { groupBy, words, aggregates } = spec;
  const groupings = [isLog ? '_level' : [], isSet ? '_file' : [], names, groupBy ?? []].flat();
  const change = (part: Partial<SummarySpec>): void =>
    tab.store.setState({ summarySpec: withSoundRanking({ ...spec, ...part }) });
  // A field's option starts with @, so that no name can be taken for one of the others.
  const options = (listed: string[]): ReactElement[] =>
    listed.map((name) => (
      <option key={name} value={`@${name}`}>
        {labelOfField(name)}
      </option>
    ));
  const chooseGrouping = (value: string): void =>
    change(
      value === 'words'
        ? { groupBy: undefined, words: true, aggregates: [] }
        : { groupBy: value ? value.slice(1) : undefined, words: undefined },
    );
  const setLookup = (isWanted: boolean): void => void ask('setLookup', { tabId: tab.id, isWanted });

  return (
    <div className="summary-controls">
      <label htmlFor="count-by">Count by</label>
      <select
        id="count-by"
        className="field"
        data-first
        value={words ? 'words' : groupBy === undefined ? '' : `@${groupBy}`}
        onChange={(event) => chooseGrouping(event.target.value)}
      >
        <option value="">All together</option>
        <option value="words">Commonest words</option>
        {options([...new Set(groupings)])}
      </select>
      <label htmlFor="statistics-of">Statistics of</label>
      <select
        id="statistics-of"
        className="field"
        value=""
        disabled={aggregates.length >= MAX_AGGREGATES}
        onChange={(event) =>
          change({ words: undefined, aggregates: [...aggregates, event.target.value.slice(1)] })
        }
      >
        <option value="" hidden>
          Choose a field
        </option>
        {options(names.filter((name) => !aggregates.includes(name)))}
      </select>
      <div className="chips">
        {aggregates.map((name) => (
          <Chip
            key={name}
            name={name}
            onRemove={() => change({ aggregates: aggregates.filter((other) => other !== name) })}
          />
        ))}
        {aggregates.length > 0 && (
          <Choice
            checked={spec.percentiles ?? false}
            onChange={(event) => change({ percentiles: event.target.checked })}
          >
            Percentiles
          </Choice>
        )}
        {groupBy !== undefined && (
          <div className="lookup">
            {lookupName ? (
              <Chip name={lookupName} onRemove={() => setLookup(false)} />
            ) : (
              <button
                type="button"
                className="button small"
                title="A table with a header, whose first column has these values"
                onClick={() => setLookup(true)}
              >
                Join a table…
              </button>
            )}
          </div>
        )}
      </div>
    </div>
  );
}
