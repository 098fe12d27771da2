import { ArrowDown } from 'lucide-react';
import type { CSSProperties, ReactElement } from 'react';
import { formatCount } from '../../shared/format';
import { showControls } from '../../shared/placeholders';
import { spellLiteral } from '../../shared/query/spell';
import type { Group, SummarySpec, SummaryStatus } from '../../shared/summary';
import { filterByValue } from '../actions/table';
import type { Tab } from '../state/tab';
import { formatStatistic, labelOfField, STATISTIC_WORDS, statisticsOf } from './figures';
import { narrow } from '../actions/narrow';

interface Props {
  tab: Tab;
  summary: SummaryStatus;
}

/** A column's heading, which ranks the groups by it. With no `rankBy` it is that of their counts. */
function Ranking({ tab, summary: { spec }, rankBy }: Props & Pick<SummarySpec, 'rankBy'>): ReactElement {
  const isRanked = spec.rankBy?.field === rankBy?.field && spec.rankBy?.statistic === rankBy?.statistic;
  const [label, meaning] = rankBy ? STATISTIC_WORDS[rankBy.statistic] : ['Count', 'How often it occurs'];
  return (
    <th scope="col" aria-sort={isRanked ? 'descending' : 'none'}>
      <button
        type="button"
        className="heading"
        title={isRanked ? meaning : `${meaning}. Click to rank by it.`}
        onClick={() => isRanked || tab.store.setState({ summarySpec: { ...spec, rankBy } })}
      >
        <ArrowDown size={12} />
        {label}
      </button>
    </th>
  );
}

/** The length of each group's bar: what it is ranked by, as a share of the most. */
function sharesOf({ spec: { rankBy, aggregates }, groups, kinds }: SummaryStatus): number[] {
  const index = rankBy ? aggregates.indexOf(rankBy.field) : -1;
  const amounts = groups.map((group) =>
    !rankBy || kinds?.[index] === 'time' ? group.count : (group.aggregates[index]?.[rankBy.statistic] ?? 0),
  );
  const most = Math.max(...amounts, Number.MIN_VALUE);
  return amounts.map((amount) => Math.max(0, amount) / most);
}

export function Groups({ tab, summary }: Props): ReactElement {
  const { spec, groups, total, kinds, clock, lookupNames } = summary;
  const filterTo = (group: Group): void => {
    if (spec.groupBy === undefined) return narrow(tab, spellLiteral(group.value));
    // Groups compare exactly, so only Match case tells this one from its twin. It would change other terms too.
    const hasTwin = groups.some(
      ({ value }) => value !== group.value && value.toLowerCase() === group.value.toLowerCase(),
    );
    if (hasTwin && tab.state.query.clauses.length === 0) tab.setFilter({ caseSensitive: true });
    filterByValue(tab, spec.groupBy, group);
  };
  const columns = spec.aggregates.flatMap((field, index) =>
    statisticsOf(summary, index).map((statistic) => ({ field, index, statistic })),
  );
  const shares = sharesOf(summary);
  return (
    <table
      aria-label="Groups"
      style={{ '--longest': Math.max(...groups.map(({ value }) => value.length)) } as CSSProperties}
    >
      <thead>
        {columns.length > 0 && (
          <tr className="measured">
            <td className="group-name" />
            <td colSpan={lookupNames ? 2 : 1} />
            {spec.aggregates.map((name, index) => (
              <th key={name} scope="colgroup" colSpan={statisticsOf(summary, index).length}>
                <span>{labelOfField(name)}</span>
              </th>
            ))}
          </tr>
        )}
        <tr>
          <th scope="col" className="group-name">
            <span className="heading clipped">
              {spec.groupBy === undefined ? 'Word' : labelOfField(spec.groupBy)}
            </span>
          </th>
          {lookupNames && (
            <th scope="col" className="looked-up">
              <span className="heading clipped">{showControls(lookupNames.slice(1).join(' · '))}</span>
            </th>
          )}
          <Ranking tab={tab} summary={summary} />
          {columns.length === 0 && (
            <th scope="col">
              <span className="heading">Share</span>
            </th>
          )}
          {columns.map(({ field, statistic }) => (
            <Ranking
              key={`${statistic} ${field}`}
              tab={tab}
              summary={summary}
              rankBy={{ field, statistic }}
            />
          ))}
        </tr>
      </thead>
      <tbody>
        {groups.map((group, at) => (
          <tr key={at}>
            <th scope="row" className="group-name">
              <button
                type="button"
                className="bar"
                style={{ '--share': shares[at] } as CSSProperties}
                title={`Keep only ${showControls(group.value) || 'the empty ones'}`}
                onClick={() => filterTo(group)}
              >
                <code className="clipped">{showControls(group.value) || '""'}</code>
              </button>
            </th>
            {lookupNames && (
              <td className="looked-up clipped soft">
                {showControls(group.lookup?.slice(1).join(' · ') ?? '')}
              </td>
            )}
            <td>{formatCount(group.count)}</td>
            {columns.length === 0 && <td className="soft">{((100 * group.count) / total).toFixed(1)}%</td>}
            {columns.map(({ field, index, statistic }) => (
              <td key={`${statistic} ${field}`}>
                {formatStatistic(statistic, group.aggregates[index]?.[statistic], kinds?.[index], clock)}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
