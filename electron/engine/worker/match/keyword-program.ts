import { allocate, heap } from '../kernel/kernel';
import { caseVariants } from './case-variants';
import type { MatchOptions } from './term-matcher';

// These three are as in kernel/assembly/keywords.ts.
const LOW_FACTOR = 0x9e3779b1;
const HIGH_FACTOR = 0x85ebca6b;
const FOLD_BIT = 0x20;

const HEADER_BYTES = 32;
const LONGEST_PREFIX = 8;
/** Slots for each prefix: with 64, under 2% of positions reach the trie for nothing. */
const FILTER_SPARSENESS = 64;
/** Larger filters miss the processor's cache more than they save. */
const MAX_FILTER_BITS = 20;

function bitsFor(slots: number): number {
  return Math.max(4, Math.ceil(Math.log2(slots + 1)));
}

/** Spellings of one character share the node they lead to, so case costs edges but no extra branches. */
class Trie {
  /** From (node << 8 | byte) to the next node. */
  readonly edges = new Map<number, number>();
  readonly keywordEnds = new Set<number>();
  private nodes = 1;

  add(characters: Buffer[][]): void {
    let node = 0;
    for (const spellings of characters) {
      let next: number | undefined;
      for (const spelling of spellings) {
        let inner = node;
        for (let at = 0; at < spelling.length - 1; at++) inner = this.follow(inner, spelling[at]!);
        next = this.follow(inner, spelling.at(-1)!, next);
      }
      node = next!;
    }
    this.keywordEnds.add(node);
  }

  private follow(node: number, byte: number, target?: number): number {
    const key = node * 256 + byte;
    let next = this.edges.get(key);
    if (next === undefined) this.edges.set(key, (next = target ?? this.nodes++));
    return next;
  }
}

/** Adds the hash of every way the first `width` bytes of a keyword can be spelled. */
function hashPrefixes(characters: Buffer[][], width: number, hashes: number[]): void {
  const prefix = Buffer.alloc(LONGEST_PREFIX);
  const extend = (character: number, length: number): void => {
    if (length >= width) {
      hashes.push(
        Math.imul(prefix.readInt32LE(0), LOW_FACTOR) + Math.imul(prefix.readInt32LE(4), HIGH_FACTOR),
      );
      return;
    }
    for (const spelling of characters[character]!) {
      for (let at = 0; at < spelling.length && length + at < width; at++)
        prefix[length + at] = spelling[at]! | FOLD_BIT;
      extend(character + 1, length + spelling.length);
    }
  };
  extend(0, 0);
}

function spellOut(keywords: string[], caseSensitive: boolean): Buffer[][][] {
  const known = new Map<string, Buffer[]>();
  const spellingsOf = (character: string): Buffer[] => {
    let spellings = known.get(character);
    if (!spellings) {
      // The kernel lowers ASCII capitals itself.
      const variants = caseSensitive
        ? [character]
        : caseVariants(character).filter((v) => v < 'A' || v > 'Z');
      known.set(character, (spellings = variants.map((variant) => Buffer.from(variant))));
    }
    return spellings;
  };
  return keywords.map((keyword) => Array.from(keyword, spellingsOf));
}

function shortestPrefix(characters: Buffer[][]): number {
  return characters
    .slice(0, LONGEST_PREFIX)
    .reduce((sum, spellings) => sum + Math.min(...spellings.map((spelling) => spelling.length)), 0);
}

function writeEdges(trie: Trie, address: number, bits: number): void {
  const table = heap.words.subarray(address / 4, address / 4 + 2 * 2 ** bits);
  for (const [edge, node] of trie.edges) {
    let slot = Math.imul(edge + 1, LOW_FACTOR) >>> (32 - bits);
    while (table[2 * slot] !== 0) slot = (slot + 1) % 2 ** bits;
    table[2 * slot] = edge + 1;
    table[2 * slot + 1] = 2 * node + Number(trie.keywordEnds.has(node));
  }
}

/** Lays the keywords out as kernel/assembly/keywords.ts reads them. The caller releases the address. */
export function writeKeywordProgram(keywords: string[], { caseSensitive, wholeWord }: MatchOptions): number {
  const spelled = spellOut(keywords, caseSensitive);
  const width = spelled.reduce(
    (least, characters) => Math.min(least, shortestPrefix(characters)),
    LONGEST_PREFIX,
  );
  const trie = new Trie();
  const hashes: number[] = [];
  for (const characters of spelled) {
    trie.add(characters);
    hashPrefixes(characters, width, hashes);
  }

  const filterBits = Math.min(MAX_FILTER_BITS, Math.max(14, bitsFor(hashes.length * FILTER_SPARSENESS)));
  const edgeBits = bitsFor(2 * trie.edges.size);
  const bytes = HEADER_BYTES + 2 ** filterBits + 8 * 2 ** edgeBits;
  const address = allocate(bytes);
  const filter = address + HEADER_BYTES;
  const edges = filter + 2 ** filterBits;
  heap.bytes.fill(0, address, address + bytes).fill(0xff, address, address + width);
  heap.words.set(
    [Number(wholeWord), Number(!caseSensitive), 32 - filterBits, 32 - edgeBits, filter, edges],
    address / 4 + 2,
  );
  for (const hash of hashes) heap.bytes[filter + (hash >>> (32 - filterBits))] = 1;
  writeEdges(trie, edges, edgeBits);
  return address;
}
