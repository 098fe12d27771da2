import { parentPort, receiveMessageOnPort } from 'node:worker_threads';
import { cancellation } from '../base/errors';
import { FRAME_BYTES } from '../base/frames';
import { createCodecs, type Codecs } from '../base/codecs';
import { Ring } from '../base/ring';
import type { Outlet, Sign, Write } from '../worker/unpack/protocol';
import { CANCELLED, PULSE, RUNNING, STATE, type Report, type UnpackSetup } from './unpack-protocol';

/** A report goes out when any of these is reached. */
const REPORT = { bytes: 2 * 1024 * 1024, signs: 512, milliseconds: 20 };
/** Text that packs no better than this, such as short lines or numbers, is searched for shorter repeats too. */
const POOR_SHARE = 0.45;

let codec: Codecs<'text' | 'packed'> | undefined;

/** The unpacking thread's end of one layer. It writes to shared memory, and sleeps while that is full. */
export class ThreadOutlet implements Outlet {
  private readonly transit: Ring;
  private report: Report = { signs: [], frames: [], written: 0, read: 0, unpacked: 0 };
  private reported = { written: 0, time: performance.now() };
  /** The bytes are text, and the ring takes them. */
  private textRing?: Ring;
  /** How many bytes wait to be compressed. */
  private staged = 0;
  private takesShort = false;

  constructor(
    private readonly setup: UnpackSetup,
    private readonly ring?: SharedArrayBuffer,
  ) {
    this.transit = new Ring(setup.transit);
  }

  sign(sign: Sign): void {
    if (sign.type === 'text' && this.ring) this.textRing = new Ring(this.ring);
    this.report.signs.push({ ...sign, at: this.report.written });
  }

  readonly write: Write = (bytes) => {
    for (let rest = bytes; rest.length > 0;) {
      const taken = this.textRing || !this.setup.isForWindow ? this.putPlain(rest) : this.stage(rest);
      this.report.written += taken;
      rest = rest.subarray(taken);
    }
    this.count(0, 0);
  };

  count(read: number, unpacked: number): void {
    const { report, reported } = this;
    report.read += read;
    report.unpacked += unpacked;
    const isDue =
      report.written - reported.written >= REPORT.bytes ||
      report.signs.length >= REPORT.signs ||
      performance.now() - reported.time >= REPORT.milliseconds;
    if (isDue) this.send();
    this.waitUntil(() => true);
  }

  readPipe(): Uint8Array | undefined {
    let reply: { message: unknown } | undefined;
    this.send({ wantsPipe: true });
    this.waitUntil(() => (reply ??= receiveMessageOnPort(this.setup.pipe)) !== undefined);
    const bytes = reply!.message as Uint8Array | undefined;
    this.report.read += bytes?.length ?? 0;
    return bytes;
  }

  send(ending: Pick<Report, 'wantsPipe' | 'isLast' | 'fault'> = {}): void {
    this.packStaged();
    parentPort!.postMessage({ ...this.report, ...ending } satisfies Report);
    const { written } = this.report;
    this.report = { signs: [], frames: [], written, read: 0, unpacked: 0 };
    this.reported = { written, time: performance.now() };
  }

  private putPlain(bytes: Uint8Array): number {
    const ring = this.textRing ?? this.transit;
    this.waitUntil(() => ring.room > 0);
    const length = ring.write(bytes);
    if (!this.textRing) this.report.frames.push({ length, storedLength: length });
    return length;
  }

  /** Room for a frame is awaited before it is begun, so that a report never has to wait. */
  private stage(bytes: Uint8Array): number {
    codec ??= createCodecs({ text: FRAME_BYTES, packed: 2 * FRAME_BYTES });
    if (this.staged === FRAME_BYTES) this.packStaged();
    if (this.staged === 0) this.waitUntil(() => this.transit.room >= FRAME_BYTES);
    const piece = bytes.subarray(0, FRAME_BYTES - this.staged);
    codec.bytes.set(piece, codec.areas.text + this.staged);
    this.staged += piece.length;
    return piece.length;
  }

  private packStaged(): void {
    const length = this.staged;
    if (length === 0) return;
    const { bytes, areas, packFrame } = codec!;
    const pack = (): number =>
      packFrame(areas.text, areas.text + length, areas.packed, this.takesShort) - areas.packed;
    let packedLength = pack();
    if (!this.takesShort && packedLength > POOR_SHARE * length && length === FRAME_BYTES) {
      this.takesShort = true;
      packedLength = pack();
    }
    const storedLength = Math.min(length, packedLength);
    const start = storedLength < length ? areas.packed : areas.text;
    for (let at = start; at < start + storedLength;)
      at += this.transit.write(bytes.subarray(at, start + storedLength));
    this.report.frames.push({ length, storedLength });
    this.staged = 0;
  }

  private waitUntil(isReady: () => boolean): void {
    const { control } = this.setup;
    for (;;) {
      const [pulse, state] = [Atomics.load(control, PULSE), Atomics.load(control, STATE)];
      if (state === CANCELLED) throw cancellation();
      if (state === RUNNING && isReady()) return;
      if (this.report.written > this.reported.written || this.report.signs.length > 0) this.send();
      Atomics.wait(control, PULSE, pulse);
    }
  }
}
