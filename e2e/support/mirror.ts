import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type RequestListener, type Server, type ServerResponse } from 'node:http';
import { createServer as createSecureServer, type ServerOptions } from 'node:https';
import type { AddressInfo } from 'node:net';
import { crc32 } from 'node:zlib';

export interface Member {
  name: string;
  content: Buffer;
  /** As `stat` gives it, with the kind of file. */
  mode: number;
}

/** A zip that stores its members as they are, with their Unix modes. */
export function zipOf(members: Member[]): Buffer {
  const [bodies, listing]: [Buffer[], Buffer[]] = [[], []];
  let offset = 0;
  for (const { name, content, mode } of members) {
    const facts = Buffer.alloc(26);
    facts.writeUInt32LE(crc32(content), 10);
    for (const at of [14, 18]) facts.writeUInt32LE(content.length, at);
    facts.writeUInt16LE(name.length, 22);
    const place = Buffer.alloc(14);
    place.writeUInt32LE(mode * 0x10000, 6);
    place.writeUInt32LE(offset, 10);
    bodies.push(Buffer.from('PK\x03\x04'), facts, Buffer.from(name), content);
    listing.push(Buffer.from('PK\x01\x02\x14\x03'), facts, place, Buffer.from(name));
    offset += 4 + facts.length + name.length + content.length;
  }
  const list = Buffer.concat(listing);
  const end = Buffer.alloc(22);
  end.write('PK\x05\x06');
  for (const at of [8, 10]) end.writeUInt16LE(members.length, at);
  end.writeUInt32LE(list.length, 12);
  end.writeUInt32LE(offset, 16);
  return Buffer.concat([...bodies, list, end]);
}

export const sha256 = (bytes: Buffer): string => createHash('sha256').update(bytes).digest('hex');

/** Listens on the loopback address, and returns the port. It does not keep the tests' process alive. */
export async function listen(server: Server): Promise<number> {
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  return (server.address() as AddressInfo).port;
}

/** Stands in for the server of Electron's releases. */
export class Mirror {
  url = '';
  port = 0;
  downloads = 0;
  /** How the archive is sent, once its length has been. */
  send = (response: ServerResponse): unknown => response.end(this.archive);

  constructor(public archive: Buffer) {}

  async start(tls?: ServerOptions): Promise<this> {
    const serve: RequestListener = ({ url = '' }, response) => {
      if (url.endsWith('/SHASUMS256.txt')) {
        const version = url.split('/').at(-2)!;
        return response.end(
          `${sha256(this.archive)} *electron-${version}-${process.platform}-${process.arch}.zip\n`,
        );
      }
      this.downloads++;
      this.send(response.setHeader('Content-Length', this.archive.length));
    };
    this.port = await listen(tls ? createSecureServer(tls, serve) : createServer(serve));
    this.url = `${tls ? 'https' : 'http'}://127.0.0.1:${this.port}/`;
    return this;
  }
}
