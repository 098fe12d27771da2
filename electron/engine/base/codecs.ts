import { readFileSync } from 'node:fs';
import { unpackedFile } from './assets';

/** Of `worker/kernel/assembly/codecs.ts`. */
interface Exports {
  memory: WebAssembly.Memory;
  firstFree(): number;
  packFrame(start: number, end: number, to: number, takesShort: boolean): number;
  unpackFrame(at: number, end: number, to: number, limit: number): number;
  unpackLz4(at: number, end: number, history: number, to: number, limit: number): number;
  startChecksum(state: number): void;
  addToChecksum(state: number, at: number, end: number): number;
  endChecksum(state: number, at: number, end: number, total: number): number;
}

/** The codecs, and the addresses in `bytes` of the areas that were asked for. */
export type Codecs<Area extends string> = Exports & { bytes: Buffer; areas: Record<Area, number> };

const PAGE_BYTES = 64 * 1024;
export const SLACK_BYTES = 1024;

let compiled: WebAssembly.Module | undefined;

/** Each has a memory of its own, with an area of each of these sizes. */
export function createCodecs<Area extends string>(sizes: Record<Area, number>): Codecs<Area> {
  compiled ??= new WebAssembly.Module(readFileSync(unpackedFile('codecs.wasm')));
  const exports = new WebAssembly.Instance(compiled).exports as unknown as Exports;
  const areas = { ...sizes };
  let end = exports.firstFree();
  for (const area of Object.keys(sizes) as Area[]) {
    areas[area] = Math.ceil(end / SLACK_BYTES) * SLACK_BYTES;
    end = areas[area] + sizes[area] + SLACK_BYTES;
  }
  exports.memory.grow(Math.ceil(end / PAGE_BYTES));
  return { ...exports, bytes: Buffer.from(exports.memory.buffer), areas };
}
