import { UserError } from '../../../../shared/errors';
import { BAD_END, DAMAGED, errorWithCode } from '../../base/errors';
import type { Packing, Wrapping } from '../../base/packing';
import { withoutPadding } from './bzip2-padding';
import { canInflate, gunzip } from './inflate';
import { Damage, type Input } from './input';
import { unpackLz4 } from './lz4-stream';
import type { Write } from './protocol';
import { runSevenZip } from './seven-zip';

/** 7-Zip has 2 GiB of memory in all. */
export const TOO_LARGE =
  'needs more memory to unpack than the limit allows: a dictionary of 1.5 GiB, or for zstd a window of 1 GiB';
/** An xz header's LZMA2 filter, with a dictionary of 2 GiB or more. 7-Zip calls that a fault of the data. */
// eslint-disable-next-line no-control-regex
const HUGE_XZ = /^.{14,48}\x21\x01[\x26-\x28]/s;

/** Gives a `Damage` its words. */
export function blamed(wrapping: Wrapping, error: unknown): unknown {
  if (!(error instanceof Damage)) return error;
  return errorWithCode(
    error.kind === 'wrong' ? DAMAGED : BAD_END,
    error.kind === 'followed'
      ? `something else follows the ${wrapping} data, and is not shown`
      : `the ${wrapping} data is cut or damaged, so only what came before is shown`,
  );
}

export async function blaming(wrapping: Wrapping, work: () => void | Promise<void>): Promise<void> {
  try {
    await work();
  } catch (error) {
    throw blamed(wrapping, error);
  }
}

export const lacksMemory = (errors: string): boolean => /allocate required memory/.test(errors);

export async function decodeBySevenZip(packing: Packing, whole: Input, write: Write): Promise<void> {
  const input = packing === 'bzip2' ? withoutPadding(whole) : whole;
  const isHuge = packing === 'xz' && HUGE_XZ.test(input.peek().toString('latin1', 0, 64));
  const needsDictionary = packing === 'zstd' && input.peek(5)[0] === 0x28 && (input.peek()[4]! & 3) !== 0;
  if (needsDictionary) throw new UserError('is packed by zstd with a dictionary, which is not in the file');
  let errors = '';
  const isWhole = await runSevenZip({
    words: ['x', '-si', '-so', `-t${packing}`],
    read: (target) => input.some(target.length).copy(target),
    write,
    onLine: (line) => (errors += line),
  });
  if (isWhole) return;
  throw isHuge || lacksMemory(errors)
    ? new UserError(TOO_LARGE)
    : new Damage(
        /data after the end/.test(errors) ? 'followed' : /Unexpected end/.test(errors) ? 'cut' : 'wrong',
      );
}

/** Throws for data that is cut or damaged, after writing what came before. */
export function decode(packing: Packing, input: Input, write: Write): Promise<void> {
  return blaming(packing, () => {
    if (packing === 'lz4') return unpackLz4(input, write);
    return packing === 'gzip' && canInflate()
      ? gunzip(input, write)
      : decodeBySevenZip(packing, input, write);
  });
}
