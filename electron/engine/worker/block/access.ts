import { withFile } from '../../base/read';
import type { Findings, OpenFile, Source } from '../../base/snapshot';
import { codecFor, type Codec } from '../text/codec';
import { framingFor, type Framing } from './framing';

/** One task's access to a source. */
export interface Reading {
  file: OpenFile;
  source: Source;
  codec: Codec;
  framing: Framing;
  findings: Findings;
  /** Throws when the task is no longer wanted. */
  checkCancelled: () => void;
}

export function withReading<T>(source: Source, checkCancelled: () => void, work: (reading: Reading) => T): T {
  return withFile(source.file, (file) => {
    const { format } = source;
    const findings: Findings = {};
    const codec = codecFor(format.encoding);
    return work({ file, source, codec, framing: framingFor(format), findings, checkCancelled });
  });
}
