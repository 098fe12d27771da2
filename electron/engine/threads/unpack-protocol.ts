import type { MessagePort } from 'node:worker_threads';
import type { Fault } from '../base/attempt';
import type { Frame } from '../base/frames';
import type { Layer, Sign } from '../worker/unpack/protocol';

/** The places in `control`. The thread sleeps on the pulse, which rises whenever it may be able to go on. */
export const [STATE, PULSE] = [0, 1];
export const [RUNNING, PAUSED, CANCELLED] = [0, 1, 2];

export interface UnpackSetup {
  control: Int32Array;
  /** See `countCallsIn`. */
  calls: Int32Array;
  /** A ring for frames on their way to a spool. */
  transit: SharedArrayBuffer;
  /** Brings a pipe's bytes, and nothing at its end. */
  pipe: MessagePort;
  /** For the window: frames are compressed, and the thread gives way to those that draw. */
  isForWindow: boolean;
}

export interface UnpackMessage {
  layer: Layer;
  /** Where text goes, in place of frames. */
  ring?: SharedArrayBuffer;
}

/** What has happened since the last one. All the bytes that it tells of have been written. */
export interface Report {
  /** Each with how many bytes the layer had given before it. */
  signs: (Sign & { at: number })[];
  frames: Frame[];
  /** By the layer, in all. */
  written: number;
  read: number;
  unpacked: number;
  wantsPipe?: boolean;
  isLast?: boolean;
  fault?: Fault;
}
