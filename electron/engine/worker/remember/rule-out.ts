import type { Query } from '../../../../shared/query/query';
import type { QueryKey } from '../block/matcher-cache';
import type { Scheme } from '../fields/scheme';
import { needOf, needsOf, type Need } from './need';
import { withPages, type PageReader } from './pages';
import { rowBytesFor, type Segment } from './segment';

/** Reading this few blocks is no slower than reading more rows to rule them out. */
const FEW_BLOCKS = 1;
/** Of the candidates, a row that has not been read yet is taken to leave this share. */
const USUAL_SHARE = 0.4;

export interface RuleOutInput {
  segment: Segment;
  query: QueryKey;
  /** Without it, field terms rule nothing out. */
  scheme?: Scheme;
  /** The terms may be on different lines, and so in different blocks. Only the most telling clause is used. */
  byEntries?: boolean;
}

/** A bit for each block. */
type Blocks = Uint8Array;

function countOf(blocks: Blocks): number {
  let count = 0;
  for (let at = 0; at < blocks.length; at++)
    for (let bits = blocks[at]!; bits !== 0; bits &= bits - 1) count++;
  return count;
}

/** Goes through one query's need, segment after segment. */
class Search {
  /** What share of the candidates each need has last left, so that the most telling rows are read first. */
  private readonly shares = new Map<Need, number>();
  readonly needs: Need[];

  constructor(
    readonly key: string,
    { query, scheme, byEntries }: RuleOutInput,
  ) {
    const parsed = JSON.parse(query) as Query;
    this.needs = byEntries ? needsOf(parsed, scheme) : [needOf(parsed, scheme) ?? []].flat();
  }

  /** Those of the candidates that meet the need, and maybe a few more. */
  meeting(need: Need, candidates: Blocks, rowOf: (bit: number) => Blocks): Blocks {
    if (typeof need === 'number') {
      const row = rowOf(need);
      for (let at = 0; at < row.length; at++) row[at]! &= candidates[at]!;
      return row;
    }
    if ('any' in need) {
      const [union = new Uint8Array(candidates.length), ...others] = need.any.map((each) =>
        this.meeting(each, candidates, rowOf),
      );
      return others.reduce((all, more) => all.map((bits, at) => bits | more[at]!), union);
    }
    const shareOf = (each: Need): number => this.shares.get(each) ?? USUAL_SHARE;
    let [left, count] = [candidates, countOf(candidates)];
    for (const each of need.all.toSorted((a, b) => shareOf(a) - shareOf(b))) {
      if (count <= FEW_BLOCKS) break;
      const before = count;
      left = this.meeting(each, left, rowOf);
      count = countOf(left);
      this.shares.set(each, (count + USUAL_SHARE) / (before + 1));
    }
    return left;
  }
}

let last: Search | undefined;

/** A 1 for each block of the segment in which no line can match. Nothing for a query that signatures cannot help. */
export function ruleOut({ segment, ...input }: RuleOutInput): Uint8Array | undefined {
  const key = JSON.stringify(input);
  const search = (last = last?.key === key ? last : new Search(key, { segment, ...input }));
  if (search.needs.length === 0) return undefined;
  const rowBytes = rowBytesFor(segment.blocks);
  const admit = (read: PageReader): Blocks[] =>
    search.needs.map((need) =>
      search.meeting(need, new Uint8Array(rowBytes).fill(0xff), (bit) =>
        read(bit * rowBytes, (bit + 1) * rowBytes),
      ),
    );
  const admitted = withPages(segment.path, admit, segment.fd).reduce((a, b) =>
    countOf(b) < countOf(a) ? b : a,
  );
  const ruledOut = new Uint8Array(segment.blocks).fill(1);
  for (let at = 0; at < rowBytes; at++) {
    for (let bits = admitted[at]!; bits !== 0; bits &= bits - 1)
      ruledOut[8 * at + 31 - Math.clz32(bits & -bits)] = 0;
  }
  return ruledOut;
}
