import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { createServer, type Socket } from 'node:net';
import * as v from 'valibot';
import { messageOf, UserError } from '../../shared/errors';
import { codeOf, FileError } from '../engine/system';
import { GREETING, MAX_HANDOVER_LENGTH, type Handover, type Receipt } from './protocol';

const handoverSchema = v.object({ words: v.array(v.string()), folder: v.string() });

/** What it throws is told to the command. */
type Taker = (handover: Handover) => void;

/** Where the open window receives the arguments of later commands. */
export class Inbox {
  private readonly sockets = new Set<Socket>();
  private readonly server = createServer((socket) => this.serve(socket));
  private setTaker!: (taker: Taker) => void;
  /** A command that comes while the window starts waits for it. */
  private readonly taker = new Promise<Taker>((resolve) => (this.setTaker = resolve));

  /** Nothing if the address is taken. `isStale` says that it has just been found to be a killed window's. */
  static async open(address: string, isStale: boolean): Promise<Inbox | undefined> {
    const inbox = new Inbox();
    try {
      if (isStale && process.platform !== 'win32') rmSync(address, { force: true });
      await once(inbox.server.listen(address), 'listening');
      // One connection that fails, as for lack of descriptors, is the command's to report.
      inbox.server.on('error', () => undefined);
      return inbox;
    } catch (error) {
      if (codeOf(error) === 'EADDRINUSE') return undefined;
      throw new FileError(address, error);
    }
  }

  onHandover(taker: Taker): void {
    this.setTaker(taker);
  }

  /** Commands that have no receipt yet then open a window of their own. */
  close(): void {
    this.server.close();
    for (const socket of this.sockets) socket.destroy();
  }

  private serve(socket: Socket): void {
    this.sockets.add(socket);
    socket.on('close', () => this.sockets.delete(socket)).on('error', () => undefined);
    socket.write(`${GREETING}\n`);
    let text = '';
    socket.setEncoding('utf8').on('data', (piece: string) => {
      text += piece;
      if (!piece.endsWith('\n') && text.length <= MAX_HANDOVER_LENGTH) return;
      socket.removeAllListeners('data');
      void this.taker.then(
        (taker) => socket.destroyed || socket.end(`${JSON.stringify(take(text, taker))}\n`),
      );
    });
  }
}

function take(text: string, taker: Taker): Receipt {
  try {
    if (text.length > MAX_HANDOVER_LENGTH) throw new UserError('the arguments are too long');
    taker(v.parse(handoverSchema, JSON.parse(text)));
    return {};
  } catch (error) {
    return { problem: messageOf(error) };
  }
}
