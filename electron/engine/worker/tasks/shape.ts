import type { FieldOptions } from '../../../../shared/fields';
import type { Evidence, Findings, Snapshot } from '../../base/snapshot';
import { withAccess } from '../block/access';
import { linesFrom } from '../block/lines-from';
import { detectScheme } from '../fields/detect';
import type { Scheme } from '../fields/scheme';

export const SAMPLE_LINES = 200;
const SAMPLE_CHARACTERS = 1_000_000;

export interface ShapeInput {
  snapshot: Snapshot;
  options: FieldOptions;
  path: string;
}

/** Text that is no table after this many lines is unlikely to become one. `tail -f` starts with as many. */
const TELLING_LINES = 10;

/** Whether a first line is a header can turn on any later line, unless the user has said. */
function evidenceFor({ kind }: Scheme, lines: number, { format, delimiter, header }: FieldOptions): Evidence {
  if (lines === 0) return 'none';
  if (
    kind === 'table' ? header !== undefined && (lines > 1 || format || delimiter) : kind !== 'text' || format
  )
    return 'strong';
  return lines < 2 ? 'none' : kind === 'text' && lines >= TELLING_LINES ? 'strong' : 'weak';
}

/** Works out a file's fields from its first lines. With `reachedEnd`, more bytes may change the answer. */
export function shape(
  { snapshot, options, path }: ShapeInput,
  checkCancelled: () => void,
): { scheme: Scheme; reachedEnd: boolean; evidence: Evidence; findings: Findings } {
  return withAccess({ snapshot }, checkCancelled, (access) => {
    const lines: string[] = [];
    let characters = 0;
    let reachedEnd = true;
    for (const { text, isOpen } of linesFrom(access, 0, SAMPLE_CHARACTERS)) {
      if (isOpen && snapshot.withholdsOpenLine) break;
      lines.push(text);
      characters += text.length;
      reachedEnd = isOpen || (lines.length < SAMPLE_LINES && characters < SAMPLE_CHARACTERS);
      if (!reachedEnd) break;
    }
    const scheme = detectScheme(lines, options, path);
    return {
      scheme,
      reachedEnd,
      evidence: evidenceFor(scheme, lines.length, options),
      findings: access.findings,
    };
  });
}
