import type { CSSProperties, ReactElement } from 'react';
import { formatCount } from '../../shared/format';
import { showControls } from '../../shared/placeholders';
import { spellLiteral, withTerm } from '../../shared/query/spell';
import { isGrouped, STATISTICS, type Group, type Statistics, type SummaryStatus } from '../../shared/summary';
import { filterByValue } from '../actions/table';
import type { Tab } from '../state/tab';

/** Only the mean is rounded for show; saving gives all its digits. */
function formatStatistic(name: keyof Statistics, number: number | null): string {
  return (
    number?.toLocaleString(
      'en-US',
      name === 'mean' && Math.abs(number) >= 1
        ? { maximumFractionDigits: 3 }
        : { maximumSignificantDigits: name === 'mean' ? 4 : 17 },
    ) ?? '–'
  );
}

function Aggregates({ names, group }: { names: string[]; group: Group }): ReactElement[] {
  return group.aggregates.map((statistics, index) => (
    <div key={index} className="aggregate">
      <code className="clipped">{showControls(names[index]!)}</code>
      <dl>
        {STATISTICS.filter((name) => name !== 'skipped' || statistics.skipped !== 0).map((name) => (
          <div key={name}>
            <dt className="soft">{name}</dt>
            <dd className="figures">{formatStatistic(name, statistics[name])}</dd>
          </div>
        ))}
      </dl>
    </div>
  ));
}

export function Groups({
  tab,
  summary: { spec, groups, total, state },
}: {
  tab: Tab;
  summary: SummaryStatus;
}): ReactElement {
  const filterTo = (group: Group): void => {
    if (spec.groupBy === undefined)
      return tab.setFilter(withTerm(tab.state.filter, spellLiteral(group.value)));
    // Groups compare exactly, so only Match case tells this one from its twin. It would change other terms too.
    const hasTwin = groups.some(
      ({ value }) => value !== group.value && value.toLowerCase() === group.value.toLowerCase(),
    );
    if (hasTwin && tab.state.query.clauses.length === 0) tab.setFilter({ caseSensitive: true });
    filterByValue(tab, spec.groupBy, group);
  };
  if (groups.length === 0) return <p className="empty">{state === 'done' && 'There is nothing to count.'}</p>;
  return (
    <ul
      className={isGrouped(spec) ? 'groups' : 'groups is-overall'}
      aria-label="Groups"
      tabIndex={0}
      data-selectable
    >
      {groups.map((group, index) => (
        <li key={index}>
          {isGrouped(spec) && (
            <button
              type="button"
              className="item bar"
              style={{ '--share': group.count / groups[0]!.count } as CSSProperties}
              title="Keep only these lines"
              onClick={() => filterTo(group)}
            >
              <code className="clipped value">{showControls(group.value) || '""'}</code>
              {group.lookup && (
                <span className="soft clipped">{showControls(group.lookup.slice(1).join(' · '))}</span>
              )}
              <span className="figures trailing">{formatCount(group.count)}</span>
              <span className="figures soft percent">{((100 * group.count) / total).toFixed(1)}%</span>
            </button>
          )}
          <Aggregates names={spec.aggregates} group={group} />
        </li>
      ))}
    </ul>
  );
}
