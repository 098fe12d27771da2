import { UserError } from '../../../../shared/errors';
import { codeOf, errorWithCode, isCancellation, NOT_ONE_TEXT } from '../../base/errors';
import { packingOf, SIGNATURE_BYTES, unreadablePackingOf, type Packing } from '../../base/packing';
import { decodeInWorker } from './decoder-thread';
import { gunzip } from './inflate';
import type { ByteStream } from './input';
import { unzip, type ZipAccess } from './zip';

/** An archive can contain itself. */
const MAX_LAYERS = 3;

/** Reads as much of the start as tells the packing. A pipe that has sent a line of text is not kept waiting. */
async function peek(input: ByteStream): Promise<{ head: Buffer; whole: ByteStream }> {
  const iterator = input[Symbol.asyncIterator]();
  let head = Buffer.alloc(0);
  while (head.length < SIGNATURE_BYTES && !head.includes('\n')) {
    const next = await iterator.next();
    if (next.done) break;
    head = Buffer.concat([head, next.value]);
  }
  async function* whole(): ByteStream {
    try {
      yield head;
      yield* { [Symbol.asyncIterator]: () => iterator };
    } finally {
      await iterator.return?.();
    }
  }
  return { head, whole: whole() };
}

async function* decode(packing: Packing, input: ByteStream, access: ZipAccess): ByteStream {
  try {
    yield* packing === 'zip'
      ? unzip(input, access)
      : packing === 'gzip'
        ? gunzip(input)
        : decodeInWorker(packing, input);
  } catch (error) {
    const isAboutTheData = !(
      error instanceof UserError ||
      isCancellation(error) ||
      /^(E[A-Z]+$|TRAWL)/.test(codeOf(error) ?? '')
    );
    throw isAboutTheData
      ? new UserError(`the ${packing} data is cut or damaged, so only what came before is shown`)
      : error;
  }
}

/** The content of a stream, whichever way it is packed, if at all. */
export async function* unpack(input: ByteStream, access: ZipAccess, layer = 0): ByteStream {
  const { head, whole } = await peek(input);
  const unreadable = unreadablePackingOf(head);
  const packing = layer < MAX_LAYERS ? packingOf(head) : undefined;
  if (unreadable) {
    const rest = whole[Symbol.asyncIterator]();
    await rest.next().then(() => rest.return?.());
    throw errorWithCode(NOT_ONE_TEXT, `is ${unreadable}; unpack it first, then open what it holds`);
  }
  yield* packing ? unpack(decode(packing, whole, access), { ...access, file: undefined }, layer + 1) : whole;
}
