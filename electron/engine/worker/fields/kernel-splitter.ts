// Lays a splitter out in kernel memory, as the classes of kernel/assembly/splitter.ts describe it.
import * as code from '../kernel/field-codes';
import { heap, Scratch } from '../kernel/kernel';
import type { FieldReader } from './field-reader';
import { PREFIX_FIELD } from './json-lines';

const SPLITTER_WORDS = 7;
const WANTED_WORDS = 4;
const scratch = new Scratch();
let lastReaders: FieldReader[] | undefined;

/** Nothing for a field that only JavaScript can find. */
function splitKindOf({ scheme, index, key, mayBePosition }: FieldReader): number | undefined {
  if (scheme.kind === 'jsonl' || scheme.kind === 'logfmt') {
    // U+FFFD also stands for bytes that do not decode.
    if (mayBePosition || key === PREFIX_FIELD || /[\ufffd\ud800-\udfff]/u.test(key)) return undefined;
    return scheme.kind === 'jsonl' ? code.SPLIT_JSON : code.SPLIT_PAIRS;
  }
  if (index < 0 || scheme.kind === 'pattern') return undefined;
  if (scheme.kind !== 'table') return code.SPLIT_WORDS;
  return scheme.delimiter < '\x80' ? code.SPLIT_CELLS : undefined;
}

/** Some fields that the kernel finds in one walk along a line. */
export class KernelSplitter {
  private readonly names: Buffer[];

  private constructor(
    private readonly kind: number,
    readonly readers: FieldReader[],
  ) {
    this.names = readers.map(({ key, caseSensitive }) =>
      Buffer.from(`${caseSensitive ? key : key.replace(/[A-Z]+/g, (letters) => letters.toLowerCase())}\0`),
    );
  }

  /** For as many of the readers as the kernel can serve. */
  static allFor(readers: FieldReader[]): KernelSplitter[] {
    return [code.SPLIT_JSON, code.SPLIT_PAIRS, code.SPLIT_CELLS, code.SPLIT_WORDS].flatMap((kind) => {
      const left = readers.filter((reader) => splitKindOf(reader) === kind).sort((a, b) => a.index - b.index);
      const splitters: KernelSplitter[] = [];
      while (left.length > 0) splitters.push(new KernelSplitter(kind, left.splice(0, code.MAX_SPLIT_FIELDS)));
      return splitters;
    });
  }

  /** Its address, valid until the next is written. */
  write(): number {
    const { readers, names } = this;
    const { scheme, caseSensitive } = readers[0]!;
    const nameOffset = 4 * (SPLITTER_WORDS + WANTED_WORDS * readers.length);
    const address = scratch.reserve(names.reduce((sum, name) => sum + name.length, nameOffset));
    const wrap = scheme.kind === 'jsonl' && scheme.wrap;
    const table = scheme.kind === 'table' ? scheme : undefined;
    const how =
      (lastReaders === readers ? code.IS_AS_BEFORE : 0) |
      (caseSensitive ? 0 : code.FOLDS_CASE) |
      (wrap === 'prefix' ? code.HAS_PREFIX : wrap === 'array' ? code.IN_ARRAY : 0) |
      (table?.hasBackslashEscapes ? code.HAS_BACKSLASH_ESCAPES : 0);
    lastReaders = readers;
    const wanted = address + 4 * SPLITTER_WORDS;
    heap.words.set(
      [this.kind, how, table?.delimiter.charCodeAt(0) ?? 0, readers.length, wanted],
      address / 4,
    );
    let at = address + nameOffset;
    for (const [field, name] of names.entries()) {
      const { key, index } = readers[field]!;
      const isDoubted = !caseSensitive && name.length > key.length + 1;
      heap.words.set([at, name.length - 1, index, Number(isDoubted)], wanted / 4 + WANTED_WORDS * field);
      heap.bytes.set(name, at);
      at += name.length;
    }
    return address;
  }
}
