import { errorWithCode } from '../../base/errors';
import { withFile } from '../../base/read';
import type { Descriptor, Handle } from '../../base/snapshot';
import { needsWalk } from '../block/framing';
import { inspect } from '../disk/inspect';
import { isStillValid, readManifest, segmentsOf, type Manifest } from './manifest';
import { DAMAGED } from './pages';
import { readFacts, type BlockFacts, type Segment } from './segment';

interface RecallInput {
  entry: string;
  path: string;
  handle: Handle;
  /** Of the file, when it was opened. */
  bytes: number;
  reading: string;
}

export interface Recalled {
  judgement: Manifest['judgement'];
  segments: Segment[];
  facts: BlockFacts[];
}

/** Nothing for an index that is sound but of no use here. Throws `DAMAGED` for one that can never be used. */
export function recall({ entry, path, handle, bytes, reading }: RecallInput): Recalled | undefined {
  const manifest = readManifest(entry);
  const now = withFile(handle, (opened) =>
    inspect({ path, fd: (opened as Descriptor).fd, earlierSize: manifest.file.size }),
  );
  if (!isStillValid(manifest.file, now)) throw errorWithCode(DAMAGED);
  if (manifest.reading !== reading || manifest.file.size > bytes) return undefined;
  const segments = segmentsOf(entry, manifest);
  const { judgement } = manifest;
  return {
    judgement,
    segments,
    facts: segments.map((segment) => readFacts(segment, needsWalk(judgement.probe.format))),
  };
}
