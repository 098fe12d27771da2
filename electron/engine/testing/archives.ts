import { crc32, deflateRawSync } from 'node:zlib';

// Small writers, for archives that no real tool would make, and for those that a test makes by the hundred.

export type Entries = [name: string, content: string | Uint8Array][];

function tarRecord(name: string, type: string, content: Buffer): Buffer[] {
  const header = Buffer.alloc(512);
  header.write(name, 0, 100);
  header.write(content.length.toString(8).padStart(11, '0'), 124);
  header.write(`        ${type}`, 148);
  header.write('ustar  ', 257);
  header.write(
    `${header
      .reduce((sum, byte) => sum + byte)
      .toString(8)
      .padStart(6, '0')}\0`,
    148,
  );
  return [header, content, Buffer.alloc(-content.length & 511)];
}

export function tarOf(entries: Entries): Buffer {
  const records = entries.flatMap(([name, content]) => [
    ...(Buffer.byteLength(name) > 100 ? tarRecord('././@LongLink', 'L', Buffer.from(`${name}\0`)) : []),
    ...tarRecord(name, '0', Buffer.from(content)),
  ]);
  return Buffer.concat([...records, Buffer.alloc(1024)]);
}

/** With `repeats`, its list names each file's data that many times. */
export function zipOf(entries: Entries, isStored = false, repeats = 1): Buffer {
  const [body, list]: [Buffer[], Buffer[]] = [[], []];
  let offset = 0;
  for (const [name, content] of entries) {
    const data = isStored ? Buffer.from(content) : deflateRawSync(content);
    const header = Buffer.alloc(30);
    header.write(`PK\x03\x04\x14\0\0\0${isStored ? '\0' : '\x08'}`, 'latin1');
    header.writeUInt32LE(crc32(content), 14);
    header.writeUInt32LE(data.length, 18);
    header.writeUInt32LE(Buffer.byteLength(content), 22);
    header.writeUInt16LE(Buffer.byteLength(name), 26);
    const rest = Buffer.alloc(14);
    rest.writeUInt32LE(offset, 10);
    const listed = Buffer.concat([
      Buffer.from('PK\x01\x02\x14\0'),
      header.subarray(4),
      rest,
      Buffer.from(name),
    ]);
    list.push(...Array<Buffer>(repeats).fill(listed));
    body.push(header, Buffer.from(name), data);
    offset += header.length + Buffer.byteLength(name) + data.length;
  }
  const end = Buffer.alloc(22);
  end.write('PK\x05\x06');
  for (const at of [8, 10]) end.writeUInt16LE(list.length & 0xffff, at);
  end.writeUInt32LE(Buffer.concat(list).length, 12);
  end.writeUInt32LE(offset, 16);
  return Buffer.concat([...body, ...list, end]);
}
