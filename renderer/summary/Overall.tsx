import type { ReactElement } from 'react';
import type { Statistic, SummaryStatus } from '../../shared/summary';
import { formatStatistic, labelOfField, STATISTIC_WORDS, statisticsOf } from './figures';

/** With no groups, each field is a column and each statistic a row. */
export function Overall({ summary }: { summary: SummaryStatus }): ReactElement {
  const { spec, groups, kinds, clock } = summary;
  const statistics = new Set<Statistic>([
    'count',
    ...spec.aggregates.flatMap((_, index) => statisticsOf(summary, index)),
  ]);
  return (
    <table className="overall" aria-label="Statistics">
      <thead>
        <tr>
          <td className="group-name" />
          {spec.aggregates.map((name) => (
            <th key={name} scope="col">
              <span className="heading">{labelOfField(name)}</span>
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {[...statistics].map((statistic) => (
          <tr key={statistic}>
            <th scope="row" className="group-name" title={STATISTIC_WORDS[statistic][1]}>
              <span className="heading soft">{STATISTIC_WORDS[statistic][0]}</span>
            </th>
            {groups[0]!.aggregates.map((values, index) => (
              <td key={index}>{formatStatistic(statistic, values[statistic], kinds?.[index], clock)}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
