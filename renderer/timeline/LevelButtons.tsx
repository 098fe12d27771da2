import type { ReactElement } from 'react';
import { useStore } from 'zustand';
import { formatCount } from '../../shared/format';
import type { Tab } from '../state/tab';
import { BANDS, countIn, isKept } from './levels';

/** Each keeps its level and all that is worse. `counts` are the entries of each level. */
export function LevelButtons({
  tab,
  counts,
  isExact,
}: {
  tab: Tab;
  counts: number[];
  isExact: boolean;
}): ReactElement {
  const chosen = useStore(tab.store, ({ filter }) => filter.level);
  return (
    <div className="level-buttons">
      {BANDS.slice(0, -1).map((band) => {
        const { name, tone, levels } = band;
        const [count, isOn] = [countIn(band, counts), chosen !== undefined && levels.includes(chosen)];
        if (count === 0 && !isOn) return null;
        return (
          <button
            key={name}
            type="button"
            className={`level-button figures${chosen && isKept(band, chosen) ? ' is-kept' : ''}`}
            data-tone={tone}
            aria-pressed={isOn}
            title={tone === 'error' ? 'Keep the errors' : `Keep ${name.toLowerCase()} and all that is worse`}
            onMouseDown={(event) => event.preventDefault()}
            onClick={() => tab.setFilter({ level: isOn ? undefined : levels[0] })}
          >
            {name} <strong>{(isExact ? '' : '≈') + formatCount(count)}</strong>
          </button>
        );
      })}
    </div>
  );
}
