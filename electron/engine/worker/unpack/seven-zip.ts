import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { unpackedFile } from '../../base/assets';
import type { Write } from './protocol';

// 7-Zip's own program, compiled to WebAssembly. It sees no file of the system's: only what `Run` gives it.

/** The path of the archive, and of the list of names. */
export const [ARCHIVE_PATH, LIST_PATH] = ['/archive', '/list'];

export interface Run {
  words: string[];
  /** Fills the target from standard input, or from an offset in the archive. Returns how many bytes there were. */
  read: (target: Uint8Array, offset: number) => number;
  archiveSize?: number;
  list?: string;
  write: Write;
  /** Each line of standard error. */
  onLine: (line: string) => void;
}

type Transfer = (stream: unknown, heap: Int8Array, at: number, length: number, offset: number) => number;

interface FileNode {
  usedBytes: number;
  stream_ops: { read?: Transfer; write?: Transfer };
}

/** Emscripten's module, of which the package's own types leave out the streams. */
interface Program {
  callMain(words: string[]): number;
  FS: {
    ErrnoError: new (errno: number) => Error;
    getStream(fd: number): FileNode;
    lookupPath(path: string): { node: FileNode };
    writeFile(path: string, text: string): void;
  };
}

/** Each run leaves its arguments on a small stack. */
const RUNS_PER_PROGRAM = 40;
/** Its memory never shrinks, so one that has needed more is let go. */
const KEPT_HEAP_BYTES = 64 * 1024 * 1024;
const EIO = 29;

let compiled: WebAssembly.Module | undefined;
let idle: { program: Program; runs: number } | undefined;

function start(): Promise<Program> {
  const load = createRequire(unpackedFile('worker.cjs'));
  const module = (compiled ??= new WebAssembly.Module(readFileSync(load.resolve('7z-wasm/7zz.wasm'))));
  return (load('7z-wasm') as (options: object) => Promise<Program>)({
    stdin: () => null,
    instantiateWasm: (imports: WebAssembly.Imports, onReady: (instance: WebAssembly.Instance) => void) =>
      onReady(new WebAssembly.Instance(module, imports)),
  });
}

/** Returns whether it succeeded. An error of one of the callbacks ends it, and is thrown on. */
export async function runSevenZip(run: Run): Promise<boolean> {
  const { program, runs } = idle ?? { program: await start(), runs: 0 };
  const { FS } = program;
  idle = undefined;
  let failure: { error: unknown } | undefined;
  let heapBytes = 0;
  const transfer =
    (move: (bytes: Uint8Array, offset: number) => number): Transfer =>
    (_, heap, at, length, offset) => {
      heapBytes = heap.length;
      try {
        if (!failure) return move(new Uint8Array(heap.buffer, at, length), offset);
      } catch (error) {
        failure = { error };
      }
      throw new FS.ErrnoError(EIO);
    };
  const decoder = new TextDecoder();
  let openLine = '';
  const takeErrors = (bytes: Uint8Array): number => {
    const lines = (openLine + decoder.decode(bytes, { stream: true })).split('\n');
    openLine = lines.pop()!;
    for (const line of lines) run.onLine(line);
    return bytes.length;
  };
  FS.getStream(2).stream_ops = { write: transfer(takeErrors) };
  const read = transfer(run.read);
  FS.getStream(0).stream_ops = { read };
  FS.getStream(1).stream_ops = { write: transfer((bytes) => (run.write(bytes), bytes.length)) };
  FS.writeFile(LIST_PATH, run.list ?? '');
  if (runs === 0) FS.writeFile(ARCHIVE_PATH, '');
  const { node } = FS.lookupPath(ARCHIVE_PATH);
  Object.assign(node, { usedBytes: run.archiveSize ?? 0, stream_ops: { ...node.stream_ops, read } });
  let status: number | undefined;
  try {
    status = program.callMain([...run.words]);
  } catch {
    // It was built without exceptions, so one of its own ends up here.
  }
  if (failure) throw failure.error;
  if (status === 0 && runs < RUNS_PER_PROGRAM && heapBytes <= KEPT_HEAP_BYTES)
    idle = { program, runs: runs + 1 };
  return status === 0;
}
