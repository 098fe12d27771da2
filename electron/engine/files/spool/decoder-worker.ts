import { parentPort, receiveMessageOnPort, workerData } from 'node:worker_threads';
import type { DecoderMessage, DecoderSetup } from './decoder-thread';
import { DECODERS } from './decoders';

const { packing, replies, replied } = workerData as DecoderSetup;

function exchange(message: DecoderMessage): Uint8Array | undefined {
  parentPort!.postMessage(message);
  Atomics.wait(replied, 0, 0);
  Atomics.store(replied, 0, 0);
  return receiveMessageOnPort(replies)?.message as Uint8Array | undefined;
}

function* input(): Generator<Uint8Array, undefined> {
  for (let bytes = exchange('more'); bytes; bytes = exchange('more')) if (bytes.length > 0) yield bytes;
}

async function decode(): Promise<void> {
  await DECODERS[packing](input(), (bytes) => bytes.length > 0 && exchange(bytes));
}

decode().then(
  () => parentPort!.postMessage('done' satisfies DecoderMessage),
  () => parentPort!.postMessage('damaged' satisfies DecoderMessage),
);
