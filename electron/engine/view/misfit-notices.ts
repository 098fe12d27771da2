import { plural } from '../../../shared/format';
import type { Notice } from '../../../shared/status';
import type { Misfit } from '../base/misfit';
import type { View } from './view';

const OUTCOMES = {
  compare: ['fails the comparison', 'fail the comparison'],
  sort: ['comes last', 'come last'],
  aggregate: ['is left out', 'are left out'],
};
/** From 1954 to 2064, as a spreadsheet counts its days. */
const SERIAL_DAY = /^[2-5]\d{4}(?:[.,]\d+)?$/;

function describe({ count, mayBeMore, field, wanted, use, value = '' }: Misfit, place: string): string {
  if (count === 0) return `no line has a value of "${field}" to sort by`;
  const isOne = count === 1 && !mayBeMore;
  const some = (noun: string): string => `${mayBeMore ? 'at least ' : ''}${plural(count, noun)}`;
  const first = isOne ? ':' : mayBeMore ? '; one is' : '; the first is';
  if (!use) return `${some('line')} cannot be split into fields${first} ${place}`;
  const [are, [outcome]] = [
    count === 1 ? 'is' : 'are',
    OUTCOMES[use === 'bytes' ? 'compare' : use].slice(Number(count > 1)),
  ];
  const kind = wanted === 'time' ? 'date or time' : wanted;
  const what =
    use === 'bytes'
      ? `${count === 1 ? 'has' : 'have'} no unit, and ${are} taken as bytes`
      : `${are} not a ${kind}, and ${outcome}`;
  const hint =
    wanted === 'time' && SERIAL_DAY.test(value)
      ? ", which may be a spreadsheet's serial number for a day"
      : '';
  return `${some('value')} of "${field}" ${what}${first} "${value}" on ${place}${hint}`;
}

/** One for each cause, over all the files. `others` are those of a sort or a summary of the view. */
export function misfitNoticesOf(view: View, others: Misfit[] = []): Notice[] {
  const { document } = view;
  const keyOf = ({ field, wanted, use }: Misfit): string => JSON.stringify([field, wanted, use]);
  const files = view.fields && view.misfitting();
  const byCause = new Map<string, Misfit>();
  for (const file of files?.size ? document.files : []) {
    for (const misfit of files!.has(file) ? view.countedIn(file).misfits!.list() : []) {
      const earlier = byCause.get(keyOf(misfit));
      if (!earlier) byCause.set(keyOf(misfit), misfit);
      else
        Object.assign(earlier, {
          count: earlier.count + misfit.count,
          mayBeMore: earlier.mayBeMore || misfit.mayBeMore,
        });
    }
  }
  // The lines that cannot be split are the same for every field.
  for (const misfit of others)
    if (misfit.count > (byCause.get(keyOf(misfit))?.count ?? -1)) byCause.set(keyOf(misfit), misfit);
  return [...byCause].map(([topic, misfit]) => {
    const { path, line } = misfit;
    const place = `line ${line + 1}`;
    const message = document.isSet
      ? describe(misfit, `${place} of ${path}`)
      : `${path}: ${describe(misfit, place)}`;
    return { kind: 'misfit', path, message, topic, isError: false };
  });
}
