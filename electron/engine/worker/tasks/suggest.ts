import type { Field } from '../../../../shared/fields';
import { MAX_COLUMNS } from '../../../../shared/limits';
import type { Snapshot } from '../../base/snapshot';
import { withAccess } from '../block/access';
import { linesFrom } from '../block/lines-from';
import type { Scheme } from '../fields/scheme';
import { splitterFor } from '../fields/split';
import { suggestGrouping, type Suggestion } from '../summary/suggest';
import { finishesInTime } from '../../base/in-time';

const SAMPLE_LINES = 300;
const SAMPLE_CHARACTERS = 1_000_000;

/** What to count a file by, going by its first records. */
export function suggest(
  { snapshot, scheme }: { snapshot: Snapshot; scheme: Scheme },
  checkCancelled: () => void,
): Suggestion | undefined {
  return withAccess({ snapshot }, checkCancelled, (access) => {
    const lines: string[] = [];
    let characters = 0;
    for (const { text } of linesFrom(access, 0, SAMPLE_CHARACTERS)) {
      characters += text.length;
      if (lines.push(text) >= SAMPLE_LINES || characters >= SAMPLE_CHARACTERS) break;
    }
    const split = splitterFor(scheme);
    const records: Field[][] = [];
    finishesInTime(() => {
      for (const line of lines.slice(scheme.kind === 'table' ? scheme.leadingLines : 0)) {
        const fields = split(line)?.slice(0, MAX_COLUMNS);
        if (fields) records.push(fields.filter((field) => field !== undefined));
      }
    });
    return suggestGrouping(records);
  });
}
