import { attempt } from '../../base/attempt';
import { withFile } from '../../base/read';
import type { Handle } from '../../base/snapshot';
import { fingerprint } from '../disk/fingerprint';
import { inspect, inspectDestination, type InspectInput } from '../disk/inspect';
import { findRenamed, list } from '../disk/listing';
import { recall } from '../remember/recall';
import { ruleOut } from '../remember/rule-out';
import { readAllRows } from '../remember/segment';
import { sampleMinute } from '../sample/incident';
import { previewTemplates } from '../templates/template-totals';
import { count } from './count';
import { countTemplates, templateOfLine } from './count-templates';
import { countTimes } from './count-times';
import { findHidden } from './find-hidden';
import { guard, type Guarding } from './guard';
import { detail } from './detail';
import { judgeTime, type JudgeTimeInput } from './judge-time';
import { KEPT_TASKS } from './kept';
import { occurrences } from './occurrences';
import { probe, type ProbeInput } from './probe';
import { byteRange, render, renderPiece } from './render';
import { blockRows, firstMark, rows } from './rows';
import { shape, type ShapeInput } from './shape';
import { sign } from './sign';
import { rankRows, sortRows } from './sort';
import { suggest } from './suggest';
import { summarise } from './summarise';
import { timedRows } from './timed-rows';
import { walk, walkEntries } from './walk';
import { warmUp } from './warm-up';

/**
 * All the work that reads files. But for the kept ones, a task is a pure function of its input and the file, so any thread can
 * run it, and it can be run again when its thread is lost.
 */
const TASKS = {
  inspect: (inputs: InspectInput[]) => {
    const steady = new Set<bigint>();
    return inputs.map((input) => attempt(() => inspect(input, steady)));
  },
  list,
  findRenamed,
  inspectDestination,
  fingerprint: ({ handle, size }: { handle: Handle; size: number }) =>
    withFile(handle, (opened) => fingerprint(opened, size)),
  probe: (inputs: ProbeInput[], checkCancelled: () => void) =>
    inputs.map((input) => attempt(() => probe(input, checkCancelled))),
  walk,
  walkEntries,
  shape: (inputs: ShapeInput[], checkCancelled: () => void) =>
    inputs.map((input) => attempt(() => shape(input, checkCancelled))),
  judgeTime: (inputs: JudgeTimeInput[], checkCancelled: () => void) =>
    inputs.map((input) => attempt(() => judgeTime(input, checkCancelled))),
  timedRows,
  countTimes,
  countTemplates,
  templateOfLine,
  previewTemplates,
  suggest,
  summarise,
  sortRows,
  rankRows,
  ...KEPT_TASKS,
  count,
  rows,
  blockRows,
  firstMark,
  detail,
  render,
  renderPiece,
  byteRange,
  occurrences,
  findHidden,
  warmUp,
  sign,
  recall,
  ruleOut,
  readAllRows,
  sampleMinute,
  /** Any of the others, watched for a regular expression that runs away. */
  guarded: (
    { name, input, ...guarding }: Guarding & { name: string; input: unknown },
    checkCancelled: () => void,
  ): unknown => guard((): unknown => runTask(name as TaskName, input as never, checkCancelled), guarding),
};

export type TaskName = keyof typeof TASKS;
export type TaskInput<Name extends TaskName> = Parameters<(typeof TASKS)[Name]>[0];
export type TaskOutput<Name extends TaskName> = ReturnType<(typeof TASKS)[Name]>;

export function runTask<Name extends TaskName>(
  name: Name,
  input: TaskInput<Name>,
  checkCancelled: () => void,
): TaskOutput<Name> {
  const task = TASKS[name] as (input: TaskInput<Name>, checkCancelled: () => void) => TaskOutput<Name>;
  return task(input, checkCancelled);
}
