import { parentPort, workerData } from 'node:worker_threads';
import { toFault } from '../base/attempt';
import { runTask, type TaskInput, type TaskName } from '../worker/tasks/tasks';
import { prepareThread } from './prepare-thread';
import { TASKS_PER_WORKER, type TaskMessage, type WorkerMessage, type WorkerSetup } from './protocol';

const { cancelled, calls, givesWay } = workerData as WorkerSetup;
prepareThread(calls, givesWay);

/** Smaller buffers may be slices of Node's shared pool, and are cheap to copy anyway. */
const TRANSFER_BYTES = 32 * 1024;

/** Output bytes sit under the key `bytes`, at the top of a result or in its `pieces`. */
function transferables(output: unknown): ArrayBuffer[] {
  const { bytes, pieces = [] } = (output ?? {}) as { bytes?: Uint8Array; pieces?: unknown[] };
  const own = bytes && bytes.buffer.byteLength > TRANSFER_BYTES ? [bytes.buffer as ArrayBuffer] : [];
  return [...own, ...pieces.flatMap(transferables)];
}

function send(message: WorkerMessage, transfer?: ArrayBuffer[]): void {
  parentPort!.postMessage(message, transfer);
}

parentPort!.on('message', ({ id, name, input }: TaskMessage) => {
  const checkCancelled = (): void => {
    if (Atomics.load(cancelled, id % TASKS_PER_WORKER) === id) throw new Error('cancelled');
  };
  try {
    checkCancelled();
    const output = runTask(name, input as TaskInput<TaskName>, checkCancelled);
    send({ output }, transferables(output));
  } catch (error) {
    send({ fault: toFault(error) });
  }
});

send('ready');
