import { hasCommand } from '../../electron/cli/runtime/system-packages';
import { Summary } from '../../electron/engine/sinks/summary';
import { Pool } from '../../electron/engine/threads/pool';
import { View, type ViewContext } from '../../electron/engine/view/view';
import { NO_FILTER } from '../../shared/view-spec';
import { output, race } from './measure';
import { compare, startComparisons } from './report';
import { signal, type Workbench } from './workbench';

const FIELD = '3';
/** Each with the same test in awk. */
const TESTS = [
  ['@3=INFO', '$3 == "INFO"'],
  ['@3!=INFO', 'NF >= 3 && $3 != "INFO"'],
  ['@3>=2000', '$3 ~ /^[0-9]+$/ && $3 >= 2000'],
] as const;

export async function fields(bench: Workbench): Promise<void> {
  if (!hasCommand('mawk')) return console.log('\nFields: skipped, as mawk is not installed.');
  const mawk = (program: string): string => output('mawk', [program, bench.file]);
  const keeper = new Pool(1);
  const countBy = async (context: ViewContext): Promise<string[]> => {
    const spec = { groupBy: FIELD, aggregates: [] };
    const lanes = { ...context.lanes, startKeeper: () => keeper };
    const view = new View(
      { ...context, lanes },
      { ...NO_FILTER, fields: { format: 'text' } },
      { otherFields: [FIELD] },
    );
    const summary = new Summary(view, spec, view.filter);
    await summary.count({ executor: bench.pool, signal });
    const { groups } = await summary.top(Infinity).finally(() => summary.dispose());
    return groups.map(({ count, value }) => `${count} ${value}`).sort();
  };
  const mawkCountBy = (): string[] =>
    mawk(`NF >= ${FIELD} { n[$${FIELD}]++ } END { for (v in n) print n[v], v }`).trimEnd().split('\n').sort();

  startComparisons('Fields', 'mawk');
  await bench.withDocument(bench.file, async (context) => {
    await bench.count(context);
    compare(`Count by field ${FIELD}`, await race([() => countBy(context), mawkCountBy], { rounds: 3 }), 0.3);
    for (const [query, test] of TESTS) {
      const ours = (): Promise<number> =>
        bench.count(context, { query, caseSensitive: true, fields: { format: 'text' } });
      compare(
        `\`${query}\``,
        await race([ours, () => Number(mawk(`${test} { n++ } END { print n + 0 }`))], { rounds: 3 }),
        0.3,
      );
    }
  });
  await keeper.close();
}
