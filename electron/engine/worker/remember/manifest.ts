import { join } from 'node:path';
import * as v from 'valibot';
import { ENCODINGS } from '../../../../shared/encodings';
import type { ReadOptions } from '../../../../shared/view-spec';
import { errorWithCode } from '../../base/errors';
import type { Layout } from '../../base/snapshot';
import type { Inspection } from '../disk/inspect';
import { DAMAGED, withPages } from './pages';
import type { Segment } from './segment';

/** An index of any other version is dropped. It only costs the time to build it again. */
export const FORMAT_VERSION = 3;

/** It contains the first block and the number of blocks, which the checksums of the pages then cover too. */
const SEGMENT_NAME = /^\d+-[0-9a-f]+\.(\d+)\+(\d+)\.segment$/;

const whole = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
const nanoseconds = v.pipe(v.string(), v.regex(/^-?\d+$/));

const manifestSchema = v.object({
  version: v.literal(FORMAT_VERSION),
  /** The file as it was when this was written. */
  file: v.object({
    identity: v.string(),
    size: whole,
    modified: nanoseconds,
    changed: nanoseconds,
    fingerprint: whole,
  }),
  reading: v.string(),
  judgement: v.object({
    probe: v.object({
      format: v.pipe(
        v.object({
          encoding: v.picklist(ENCODINGS),
          markBytes: whole,
          terminator: v.pipe(v.string(), v.nonEmpty()),
          isCustom: v.boolean(),
          rawEscapes: v.boolean(),
        }),
        v.check(({ isCustom, terminator }) => isCustom || /^[\r\n]$/.test(terminator)),
      ),
      isBinary: v.boolean(),
      isWeakGuess: v.boolean(),
      awaitsNonAscii: v.boolean(),
      reachedEnd: v.boolean(),
    }),
    probedBytes: whole,
    asciiUpTo: v.optional(whole),
    undecodable: v.optional(v.boolean()),
  }),
  segments: v.array(v.pipe(v.string(), v.regex(SEGMENT_NAME))),
});

/** Says which file an index is of, how that was read, and which segments make it up. */
export type Manifest = v.InferOutput<typeof manifestSchema>;

export const manifestIn = (entry: string): string => join(entry, 'manifest');

export function readManifest(entry: string): Manifest {
  const text = withPages(manifestIn(entry), (read) => Buffer.from(read(0)).toString());
  try {
    return v.parse(manifestSchema, JSON.parse(text.replaceAll('\0', '')));
  } catch {
    throw errorWithCode(DAMAGED);
  }
}

/** Throws `DAMAGED` unless they follow on from each other. */
export function segmentsOf(entry: string, { segments }: Manifest): Segment[] {
  let end = 0;
  return segments.map((name) => {
    const [first, blocks] = SEGMENT_NAME.exec(name)!.slice(1).map(Number) as [number, number];
    if (first !== end) throw errorWithCode(DAMAGED);
    end += blocks;
    return { path: join(entry, name), first, blocks };
  });
}

export function noteOf({ identity, size, modified, changed, fingerprint }: Inspection): Manifest['file'] {
  return { identity, size, modified: String(modified), changed: String(changed), fingerprint: fingerprint! };
}

/** Equal for files whose blocks and lines are the same, given the same bytes. */
export function readingOf({ encoding, separator, rawEscapes = false }: ReadOptions, layout: Layout): string {
  return JSON.stringify([encoding, separator, rawEscapes, layout.blockBytes, layout.segmentBlocks]);
}

/** Whether a file is as it was noted, or has only grown. `now` has the fingerprint for the noted size. */
export function isStillValid(noted: Manifest['file'], now: Inspection): boolean {
  if (now.identity !== noted.identity || now.earlierFingerprint !== noted.fingerprint) return false;
  const [modified, changed] = [BigInt(noted.modified), BigInt(noted.changed)];
  return now.size === noted.size
    ? now.modified === modified && now.changed === changed
    : now.modified >= modified && now.changed >= changed;
}
