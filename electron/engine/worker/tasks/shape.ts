import type { FieldOptions } from '../../../../shared/fields';
import { plural } from '../../../../shared/format';
import type { Evidence, Findings, Snapshot } from '../../base/snapshot';
import { withAccess, type Access } from '../block/access';
import { linesFrom } from '../block/lines-from';
import { Sampler } from '../block/sampler';
import { detectScheme } from '../fields/detect';
import { Sample, SAMPLE_CHARACTERS } from '../fields/sample';
import type { FieldOrder, Scheme } from '../fields/scheme';
import { splitterFor } from '../fields/split';
import { finishesInTime } from '../../base/in-time';
import { dateOrdersIn } from '../values/date-order';

export interface ShapeInput {
  snapshot: Snapshot;
  options: FieldOptions;
  path: string;
}

/** Text that is no table after this many lines is unlikely to become one. `tail -f` starts with as many. */
const TELLING_LINES = 10;

/** Whether a first line is a header can turn on any later line, unless the user has said. */
function evidenceFor({ kind, hasWords }: Scheme, sample: Sample, options: FieldOptions): Evidence {
  const { format, pattern, delimiter, header } = options;
  const { lines, rows } = sample;
  if (lines.length === 0) return 'none';
  if (kind !== 'table' && (format || pattern)) return 'strong';
  // Comments say little of what follows them.
  if (rows === 0)
    return lines.length < (kind === 'text' ? 2 : TELLING_LINES) || kind === 'pattern' ? 'none' : 'weak';
  if (kind === 'table' ? header !== undefined && (rows > 1 || format || delimiter) : kind !== 'text')
    return kind === 'jsonl' && hasWords && rows < 2 ? 'weak' : 'strong';
  if (kind === 'table' ? rows < 2 && lines.length < TELLING_LINES : lines.length < 2) return 'none';
  return kind === 'text' && rows >= TELLING_LINES ? 'strong' : 'weak';
}

/** With `reachedEnd`, more bytes would add to the sample. */
export function readSample(access: Access): { sample: Sample; reachedEnd: boolean } {
  const sample = new Sample();
  for (const { text, isOpen } of linesFrom(access, 0, SAMPLE_CHARACTERS)) {
    if (isOpen && access.snapshot.withholdsOpenLine) break;
    sample.add(text);
    // A line that was cut is the last that can be read.
    if (!isOpen && (sample.isFull || text.length >= SAMPLE_CHARACTERS)) return { sample, reachedEnd: false };
  }
  return { sample, reachedEnd: true };
}

/** Says so if the user's pattern fits none of the lines. One that runs away is left to the scan, which can be cancelled. */
function withFitChecked(scheme: Scheme, lines: string[]): Scheme {
  const split = splitterFor(scheme);
  const filled = lines.filter((line) => line.trim() !== '');
  let fits = true;
  finishesInTime(() => (fits = filled.length === 0 || filled.some((line) => split(line))));
  if (fits) return scheme;
  const which =
    lines.length === 1
      ? 'does not fit its first line'
      : `fits none of its first ${plural(lines.length, 'line')}`;
  return { ...scheme, doubts: [{ kind: 'field', text: `the pattern ${which}` }] };
}

/** The first lines are often all of one day, which may not show which number the day is. */
function dateOrdersOf(
  access: Access,
  head: string[],
  scheme: Scheme,
  isWhole: boolean,
): FieldOrder[] | undefined {
  const orders = dateOrdersIn(head, scheme);
  if (isWhole || !orders?.some(({ isGuess }) => isGuess)) return orders;
  // What is outside ASCII plays no part, and must not reopen the encoding.
  const sampler = new Sampler({ ...access, findings: {} });
  sampler.takeSpotsAndTail();
  return dateOrdersIn([...head, ...sampler.lines], scheme);
}

/** Works out a file's fields from its first lines. With `reachedEnd`, more bytes may change the answer. */
export function shape(
  { snapshot, options, path }: ShapeInput,
  checkCancelled: () => void,
): { scheme: Scheme; reachedEnd: boolean; evidence: Evidence; findings: Findings } {
  return withAccess({ snapshot }, checkCancelled, (access) => {
    const { sample, reachedEnd } = readSample(access);
    const detected = detectScheme(sample.lines, options, path);
    const scheme = { ...detected, dateOrders: dateOrdersOf(access, sample.lines, detected, reachedEnd) };
    return {
      scheme: options.pattern ? withFitChecked(scheme, sample.lines) : scheme,
      reachedEnd,
      evidence: evidenceFor(scheme, sample, options),
      findings: access.findings,
    };
  });
}
