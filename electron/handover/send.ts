import { connect } from 'node:net';
import { createInterface } from 'node:readline';
import { UserError } from '../../shared/errors';
import { causeOf, codeOf } from '../engine/system';
import { GREETING, type Handover, type Receipt } from './protocol';

const PATIENCE_SECONDS = 10;
/** No window, one that was killed, or one that is quitting. */
const NOBODY_THERE = ['ENOENT', 'ECONNREFUSED', 'ECONNRESET', 'EPIPE'];

/** Says whether there was an open window to take it. Throws if there is one that does not. */
export function handOver(address: string, handover: Handover, seconds = PATIENCE_SECONDS): Promise<boolean> {
  const socket = connect(address);
  return new Promise<boolean>((resolve, reject) => {
    const fail = (why: string): void => reject(new UserError(`the open window ${why}`));
    socket.setTimeout(seconds * 1000, () =>
      fail(
        `has not answered for ${seconds} s. If its command was suspended, as by Ctrl+Z, resume it with fg`,
      ),
    );
    socket.on('close', () => resolve(false));
    const lines = createInterface(socket).on('error', (error) =>
      NOBODY_THERE.includes(codeOf(error) ?? '')
        ? resolve(false)
        : fail(`cannot be reached: ${causeOf(error)}`),
    );
    lines.once('line', (greeting) => {
      if (greeting !== GREETING) return fail('is of another version of Trawl. Close it, and try again');
      socket.write(`${JSON.stringify(handover)}\n`);
      lines.once('line', (line) => {
        const { problem } = JSON.parse(line) as Receipt;
        if (problem) fail(`refused: ${problem}`);
        else resolve(true);
      });
    });
  }).finally(() => socket.destroy());
}
