import { decodeName } from '../../base/names';
import { asBuffer, Damage, type Stretch } from './input';
import { CUT_MEMBER, faultOf, linkFault, partOf, type Members } from './members';

const BLOCK_BYTES = 512;
/** Of a long name, or of pax's records on one file. */
const MAX_NOTE_BYTES = 1024 * 1024;
const EMPTY_BLOCK = Buffer.alloc(BLOCK_BYTES);
const [LINKS, WITHOUT_CONTENT, NOTES] = ['12', '123456', 'LKxX'];
/** A global pax header, a folder's listing, a volume's label, and the like. Any other type is read as a file. */
const NOT_FILES = '3456gDVNAEI';

const SPARSE = faultOf('is a sparse file, which has to be unpacked with tar first');

function textAt(block: Buffer, at: number, length: number): string {
  const field = block.subarray(at, at + length);
  return decodeName(field.subarray(0, field.includes(0) ? field.indexOf(0) : length));
}

/** In octal, or where that has too few digits, in binary behind a set bit. */
function numberAt(block: Buffer, at: number, length: number): number {
  if (block[at] !== 0x80) return parseInt(block.toString('latin1', at, at + length), 8) || 0;
  return block.subarray(at + 1, at + length).reduce((value, byte) => 256 * value + byte, 0);
}

function isHeader(block: Buffer): boolean {
  let [sum, high] = [0, 0];
  for (let at = 0; at < BLOCK_BYTES; at++) {
    const byte = at >= 148 && at < 156 ? 0x20 : block[at]!;
    sum += byte;
    high += byte >> 7;
  }
  // Some old programs added the bytes up as signed.
  return [sum, sum - 256 * high].includes(numberAt(block, 148, 8));
}

/** Each is its own length, a space, `key=value` and a line end. */
function* paxRecords(note: Buffer): Generator<[string, string]> {
  for (let at = 0; at < note.length && note[at] !== 0;) {
    const end = at + parseInt(note.toString('latin1', at, at + 12), 10);
    const [space, equals] = [note.indexOf(' ', at), note.indexOf('=', at)];
    if (!(space > at && equals > space && end > equals && end <= note.length)) throw new Damage();
    yield [note.toString('utf8', space + 1, equals), decodeName(note.subarray(equals + 1, end - 1))];
    at = end;
  }
}

/** Reads ustar, pax and GNU tar: from a stream as it is pushed in, or from a file by its headers alone. */
export class TarReader {
  /** What is being gathered: a header, a note on the next one, or more of a sparse file's map. */
  private wanted = { bytes: Buffer.alloc(BLOCK_BYTES), type: 'header' };
  private filled = 0;
  /** To be passed over first: the content of the last header, and what fills its last block. */
  private content = 0;
  private padding = 0;
  private notes = new Map<string, string>();
  /** The last block was an empty one. More may follow, as when archives were joined. */
  private hasEnded = false;
  private offset = 0;

  /** With `archive`, members are listed as parts of it. */
  constructor(
    private readonly members: Members,
    private readonly archive?: Stretch,
  ) {}

  static list(archive: Stretch, members: Members): void {
    const reader = new TarReader(members, archive);
    while (reader.offset < archive.size && !members.isDone) {
      const skipped = reader.wanted.type === 'map' ? 0 : reader.content + reader.padding;
      if (skipped > 0) [reader.offset, reader.content, reader.padding] = [reader.offset + skipped, 0, 0];
      else reader.push(archive.read(reader.offset, reader.wanted.bytes.length));
      archive.onRead(skipped);
    }
    reader.end();
  }

  push(pushed: Uint8Array): void {
    for (let bytes = asBuffer(pushed); bytes.length > 0 && !this.members.isDone;) {
      const used = this.take(bytes);
      bytes = bytes.subarray(used);
      this.offset += used;
      if (this.filled === this.wanted.bytes.length) this.gathered();
    }
  }

  /** Without the empty block, there is no telling whether more files were to come. */
  end(): void {
    this.members.end(CUT_MEMBER);
    const hasMore = this.wanted.bytes.subarray(0, this.filled).some(Boolean);
    if (!this.members.isDone && (!this.hasEnded || hasMore))
      throw new Damage(this.hasEnded ? 'followed' : 'wrong');
  }

  private take(bytes: Buffer): number {
    if (this.wanted.type === 'map' || this.content + this.padding === 0) {
      const copied = bytes.copy(this.wanted.bytes, this.filled);
      this.filled += copied;
      return copied;
    }
    const length = Math.min(bytes.length, this.content || this.padding);
    if (this.content === 0) {
      this.padding -= length;
    } else {
      this.members.write(bytes.subarray(0, length));
      if ((this.content -= length) === 0) this.members.end();
    }
    return length;
  }

  private gathered(): void {
    const { bytes, type } = this.wanted;
    this.wanted = { bytes: Buffer.allocUnsafe(BLOCK_BYTES), type: 'header' };
    this.filled = 0;
    if (type === 'header') this.readHeader(bytes);
    else if (type === 'map') this.wanted.type = bytes[504] ? 'map' : 'header';
    else if (type === 'L' || type === 'K')
      this.notes.set(type === 'L' ? 'path' : 'linkpath', textAt(bytes, 0, bytes.length));
    else for (const [key, value] of paxRecords(bytes)) if (this.notes.size < 1000) this.notes.set(key, value);
  }

  private readHeader(block: Buffer): void {
    if (block.equals(EMPTY_BLOCK)) return void (this.hasEnded = true);
    if (!isHeader(block)) throw new Damage(this.hasEnded ? 'followed' : 'wrong');
    this.hasEnded = false;
    const type = String.fromCharCode(block[156]!);
    const toBlocks = (size: number): number => Math.ceil(size / BLOCK_BYTES) * BLOCK_BYTES;
    if (NOTES.includes(type)) {
      const length = toBlocks(numberAt(block, 124, 12));
      if (length < 0 || length > MAX_NOTE_BYTES) throw new Damage();
      if (length > 0) this.wanted = { bytes: Buffer.allocUnsafe(length), type };
      return;
    }
    const { notes } = this;
    this.notes = new Map();
    const size = WITHOUT_CONTENT.includes(type) ? 0 : Number(notes.get('size') ?? numberAt(block, 124, 12));
    if (!Number.isSafeInteger(size) || size < 0) throw new Damage();
    [this.content, this.padding] = [size, toBlocks(size) - size];
    if (type === 'S' && block[482]) this.wanted.type = 'map';
    if (!NOT_FILES.includes(type)) this.readFile(block, type, notes);
  }

  private readFile(block: Buffer, type: string, notes: Map<string, string>): void {
    const { members, archive, content: size } = this;
    // Where ustar has the folder, GNU has other things.
    const folder = block[262] === 0 ? textAt(block, 345, 155) : '';
    const name = notes.get('GNU.sparse.name') ?? notes.get('path') ?? `${folder}/${textAt(block, 0, 100)}`;
    if (name.endsWith('/') && size === 0) return;
    const member = members.choose(name, 1000 * Number(notes.get('mtime') ?? numberAt(block, 136, 12)));
    if (!member) return;
    if (LINKS.includes(type)) {
      members.list({ ...member, fault: linkFault(notes.get('linkpath') ?? textAt(block, 157, 100)) });
    } else if (type === 'S' || [...notes.keys()].some((key) => key.startsWith('GNU.sparse.'))) {
      members.list({ ...member, fault: SPARSE });
    } else if (archive) {
      const part = partOf(archive, this.offset, size);
      members.list({ ...member, part, fault: part.size < size ? CUT_MEMBER : undefined });
    } else {
      members.begin(member);
      if (size === 0) members.end();
    }
  }
}
