import { on } from 'node:events';
import { MessageChannel, Worker, type MessagePort } from 'node:worker_threads';
import { UserError } from '../../../../shared/errors';
import { unpackedFile } from '../../base/assets';
import type { ByteStream } from './input';

export interface DecoderSetup {
  packing: 'zstd' | 'bzip2' | 'xz';
  replies: MessagePort;
  /** Set to 1 with each reply. The decoders pull their input, so the thread sleeps on this. */
  replied: Int32Array;
}

/** `more` is answered with input, or with nothing at its end. Output is answered once it has been taken. */
export type DecoderMessage = 'more' | 'done' | 'damaged' | Uint8Array;

/** These decoders are JavaScript or WebAssembly, and would delay any thread that they shared. */
export async function* decodeInWorker(packing: DecoderSetup['packing'], input: ByteStream): ByteStream {
  const { port1, port2: replies } = new MessageChannel();
  const replied = new Int32Array(new SharedArrayBuffer(4));
  const workerData: DecoderSetup = { packing, replies, replied };
  // Their warnings about old Node APIs are no concern of the user's.
  const thread = new Worker(unpackedFile('decoder.cjs'), {
    workerData,
    transferList: [replies],
    stdout: true,
    stderr: true,
  });
  // The thread says `done` or `damaged` before it ends, unless it is killed.
  thread.on('exit', () => thread.emit('message', 'lost'));
  const pieces = input[Symbol.asyncIterator]();
  const reply = (bytes?: Buffer): void => {
    port1.postMessage(bytes && new Uint8Array(bytes));
    Atomics.store(replied, 0, 1);
    Atomics.notify(replied, 0);
  };
  try {
    for await (const [message] of on(thread, 'message') as AsyncIterable<[DecoderMessage | 'lost']>) {
      if (message === 'done') return;
      if (message === 'damaged') throw new Error('damaged');
      if (message === 'lost') throw new UserError('unpacking stopped, as its thread was lost');
      reply(message === 'more' ? ((await pieces.next()).value as Buffer | undefined) : undefined);
      if (message !== 'more') yield Buffer.from(message.buffer, message.byteOffset, message.length);
    }
  } finally {
    port1.close();
    await thread.terminate();
    await pieces.return?.();
  }
}
