import type { FieldOptions } from '../../../../shared/fields';
import type { TimeOptions } from '../../../../shared/time/options';
import type { Snapshot } from '../../base/snapshot';
import { withAccess } from '../block/access';
import { Sampler } from '../block/sampler';
import { detectScheme } from '../fields/detect';
import type { Scheme } from '../fields/scheme';
import { detectTime, type Verdict } from '../time/detect-time';
import { readSample } from './shape';

export interface JudgeTimeInput {
  snapshot: Snapshot;
  path: string;
  fields: FieldOptions;
  options: TimeOptions;
  modified: number;
}

export interface TimeJudgement extends Verdict {
  scheme: Scheme;
  /** How many were sampled. */
  lines: number;
}

const HEAD = { lines: 300, characters: 1_000_000 };

/** Works out how a file's time is read. What is outside ASCII plays no part, so the encoding may still be open. */
export function judgeTime(
  { snapshot, path, fields, options, modified }: JudgeTimeInput,
  checkCancelled: () => void,
): TimeJudgement {
  return withAccess({ snapshot }, checkCancelled, (access) => {
    const sampler = new Sampler(access);
    const { lines } = sampler;
    const { sample } = readSample(access);
    const scheme = detectScheme(sample.lines, fields, path);
    const isLong = scheme.kind === 'table' && sample.lines.length > HEAD.lines;
    // A table's rows may start below any number of comments.
    sampler.take(0, isLong ? { lines: sample.lines.length, characters: Infinity } : HEAD);
    sampler.takeSpotsAndTail();
    return { ...detectTime({ lines, scheme, options, modified }), scheme, lines: lines.length };
  });
}
