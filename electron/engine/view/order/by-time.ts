import type { LineRef, Rank } from '../../../../shared/rows';
import { comesBefore, MergeQueue, type Head } from '../../base/merge-queue';
import { firstWhere } from '../../base/search';
import type { BlockCounts } from '../../files/block-counts';
import type { File, ReadOnly } from '../../files/file';
import { AFTER_ALL, BEFORE_ALL, type TimeIndex } from '../../files/time/time-index';
import type { Work } from '../../threads/executor';
import type { LineSpan } from '../../worker/block/select';
import type { TimedRows } from '../../worker/tasks/timed-rows';
import { entryAt, lineOf, timedRowsIn } from '../plan';
import type { View } from '../view';
import { rankInFile, type Between, type Order, type Run } from './order';

type Kind = 'rows' | 'matches';

/** A file's part in a merged view. */
interface Source {
  file: File;
  readonly order: number;
  index: TimeIndex;
  counts: ReadOnly<BlockCounts>;
}

/** A source at one of its rows or matches. */
interface Cursor extends Source, Head {
  position: number;
  /** Those of the block that it is in, from its position on. */
  reaches?: number[];
}

/** A place in the merged order, between the lines. */
interface Edge {
  reach: number;
  order: number;
}

/**
 * Files interleaved by time. A line is placed by its reach, the latest time in its file up to it, then by its file. The
 * index has the reach of each block's end, so any row is a search there and a merge of a block or two from each file.
 */
export class ByTime implements Order {
  constructor(private readonly view: View) {}

  async runsOf(first: number, count: number, work: Work): Promise<Run[]> {
    const cursors = await this.cursorsAt('rows', first, work);
    const runs: Run[] = [];
    await this.advance(cursors, 'rows', count, work, ({ file, position }, taken) =>
      runs.push({ file, first: position, count: taken }),
    );
    return runs;
  }

  async lineAt(kind: Kind, index: number, work: Work): Promise<LineRef | undefined> {
    let found: { file: File; position: number } | undefined;
    await this.advance(
      await this.cursorsAt(kind, index, work),
      kind,
      1,
      work,
      ({ file, position }) => (found = { file, position }),
    );
    return (
      found && {
        fileId: found.file.id,
        line: await lineOf(this.view, found.file, kind, found.position, work),
      }
    );
  }

  /**
   * The files that have some of the first so many matches, and how many. It is 0 where only the lines before the first
   * stamp are among them, since those are not counted.
   */
  async matchesAmongFirst(count: number, work: Work): Promise<Map<File, number>> {
    const cursors = (await this.cursorsAt('matches', count, work)).filter(({ position }) => position > 0);
    const shares = new Map(cursors.map(({ file, position }) => [file, position]));
    const isInTime = async (file: File): Promise<boolean> =>
      this.view.totals().matches < count ||
      (await this.ranksOf([{ fileId: file.id, line: 0 }], work))[0]!.matchesBefore < count;
    for (const file of this.view.document.files)
      if (!shares.has(file) && this.view.preambleMatchesIn(file) && (await isInTime(file)))
        shares.set(file, 0);
    return shares;
  }

  ranksOf(refs: LineRef[], work: Work): Promise<(Rank | undefined)[]> {
    return Promise.all(
      refs.map(async (ref) => {
        const ranks = [...((await this.ranksIn(ref, work))?.values() ?? [])];
        if (ranks.length === 0) return undefined;
        return ranks.reduce((a, b) => ({
          rowsBefore: a.rowsBefore + b.rowsBefore,
          matchesBefore: a.matchesBefore + b.matchesBefore,
          isMatch: a.isMatch || b.isMatch,
        }));
      }),
    );
  }

  async rowsBefore(ref: LineRef, work: Work): Promise<Map<File, number>> {
    return new Map(
      [...((await this.ranksIn(ref, work)) ?? [])].map(([file, { rowsBefore }]) => [file, rowsBefore]),
    );
  }

  async spansBetween(ends: [LineRef, LineRef], work: Work): Promise<Between | undefined> {
    const edges = await Promise.all(ends.map((ref) => this.edgeAt(ref, work)));
    const [a, b] = edges;
    if (!a || !b) return undefined;
    const isReversed = (a.reach - b.reach || a.order - b.order || ends[0].line - ends[1].line) > 0;
    const [[first, last], [from, to]] = isReversed ? [ends.toReversed(), [b, a]] : [ends, [a, b]];
    const spanIn = async (source: Source): Promise<[File, LineSpan]> => [
      source.file,
      {
        from: source.file.id === first!.fileId ? first!.line : await this.linesBefore(source, from, work),
        to: source.file.id === last!.fileId ? last!.line + 1 : await this.linesBefore(source, to, work),
      },
    ];
    const spans = (await Promise.all(this.sources('rows').map(spanIn))).filter(
      ([, span]) => span.from < span.to,
    );
    return { first: first!, last: last!, spans: new Map(spans) };
  }

  private sources(kind: Kind): Source[] {
    const { view } = this;
    return view.document.files.flatMap((file, order) => {
      const result = view.resultIn(file);
      return result?.basis ? { file, order, index: result.basis.index, counts: result[kind] } : [];
    });
  }

  /** A line that has no time yet stands at the end of its file's lines that have. */
  private async edgeAt(ref: LineRef, work: Work): Promise<Edge | undefined> {
    const { view } = this;
    const file = view.document.fileOf(ref);
    if (!file) return undefined;
    const { lines } = file.index;
    const order = view.document.files.indexOf(file);
    const index = view.time!.indexOf(file);
    const block = lines.blockOf(Math.min(ref.line, lines.total - 1));
    if (!index || block >= index.entries.length || lines.total === 0)
      return { reach: index?.reachAfter(index.entries.length - 1) ?? AFTER_ALL, order };
    const [rows] = await timedRowsIn(view, file, [block], work);
    const entry = Math.min(entryAt(rows!, ref.line - lines.before(block)), rows!.reaches.length - 1);
    return { reach: rows!.reaches[entry]!, order };
  }

  /** The block of another file that an edge falls in, and its rows unless the edge falls at its start or none are wanted. */
  private async cut(
    { file, order, index }: Source,
    edge: Edge,
    isWanted: (block: number) => boolean,
    work: Work,
  ): Promise<{ block: number; ordinal: number; rows?: TimedRows }> {
    const block = index.blockReaching(edge.reach, order < edge.order);
    const isInside =
      block < index.entries.length &&
      comesBefore(index.reachAfter(block - 1), order, edge) &&
      isWanted(block);
    if (!isInside) return { block, ordinal: 0 };
    const [rows] = (await timedRowsIn(this.view, file, [block], work)) as [TimedRows];
    return {
      block,
      rows,
      ordinal:
        rows.starts[
          firstWhere(rows.reaches.length, (entry) => !comesBefore(rows.reaches[entry]!, order, edge))
        ]!,
    };
  }

  private async linesBefore(source: Source, edge: Edge, work: Work): Promise<number> {
    const { block, ordinal } = await this.cut(source, edge, () => true, work);
    return source.file.index.lines.before(block) + ordinal;
  }

  private async ranksIn(ref: LineRef, work: Work): Promise<Map<File, Rank> | undefined> {
    const { view } = this;
    const edge = await this.edgeAt(ref, work);
    const own = view.document.fileOf(ref);
    if (!edge || !own) return undefined;
    const rankIn = async (source: Source): Promise<[File, Rank]> => {
      const { rows: counts, matches } = view.countedIn(source.file);
      const { block, ordinal, rows } = await this.cut(source, edge, (at) => counts.get(at) > 0, work);
      const before = (ordinals: number[] = []): number =>
        firstWhere(ordinals.length, (at) => ordinals[at]! >= ordinal);
      return [
        source.file,
        {
          rowsBefore: counts.before(block) + before(rows?.shown),
          matchesBefore: matches.before(block) + before(rows?.matches),
          isMatch: false,
        },
      ];
    };
    const others = this.sources('rows').filter(({ file, counts }) => file !== own && counts.total > 0);
    return new Map([
      [own, await rankInFile(view, own, ref.line, work)],
      ...(await Promise.all(others.map(rankIn))),
    ]);
  }

  /** Each source at its first row, or match, that is not among the first `count` of them all. */
  private async cursorsAt(kind: Kind, count: number, work: Work): Promise<Cursor[]> {
    const sources = this.sources(kind).filter(({ counts }) => counts.total > 0);
    const cursors = startsBefore(sources, count).map((position, at) => {
      const source = sources[at]!;
      return { ...source, position, reach: source.index.reachAfter(source.counts.blockOf(position) - 1) };
    });
    await this.advance(cursors, kind, count - cursors.reduce((sum, { position }) => sum + position, 0), work);
    return cursors;
  }

  /** Moves the cursors on by so many in all. `onRun` is told of each stretch that one of them takes, before it does. */
  private async advance(
    cursors: Cursor[],
    kind: Kind,
    count: number,
    work: Work,
    onRun?: (cursor: Cursor, taken: number) => void,
  ): Promise<void> {
    const queue = new MergeQueue(cursors.filter(({ position, counts }) => position < counts.total));
    for (let left = count, cursor = queue.top; cursor && left > 0; cursor = queue.top) {
      const { reaches, counts, index } = cursor;
      if (!reaches) {
        await this.load(cursor, kind, work);
      } else {
        const { rival } = queue;
        let taken = 1;
        while (
          taken < left &&
          taken < reaches.length &&
          comesBefore(reaches.at(-1 - taken)!, cursor.order, rival)
        )
          taken++;
        onRun?.(cursor, taken);
        left -= taken;
        cursor.position += taken;
        reaches.length -= taken;
        cursor.reach =
          reaches.at(-1) ?? Math.max(cursor.reach, index.reachAfter(counts.blockOf(cursor.position) - 1));
        if (reaches.length === 0) cursor.reaches = undefined;
      }
      queue.update(cursor.position >= counts.total);
    }
  }

  /** The reaches are kept last first, so that taking some only shortens the array. */
  private async load(cursor: Cursor, kind: Kind, work: Work): Promise<void> {
    const { file, counts, position } = cursor;
    const block = counts.blockOf(position);
    const [rows] = (await timedRowsIn(this.view, file, [block], work)) as [TimedRows];
    const ordinals = kind === 'rows' ? rows.shown : rows.matches;
    const within = position - counts.before(block);
    // A last line that has been finished since it was counted may have come to match, or ceased to.
    const reachOf = (at: number): number =>
      rows.reaches[entryAt(rows, ordinals[at] ?? Infinity)] ?? rows.reaches.at(-1)!;
    cursor.reaches = Array.from({ length: Math.max(1, counts.get(block) - within) }, (_, at) =>
      reachOf(within + at),
    ).reverse();
    cursor.reach = cursor.reaches.at(-1)!;
  }
}

/** For each source, a position at the start of a block, before which all is sure to be among the first `count`. */
function startsBefore(sources: Source[], count: number): number[] {
  // Of the blocks up to a time, how many rows are in those that end before it, and in those that so much as start before it.
  const ended = ({ index, counts }: Source, time: number, isPast: boolean): number =>
    counts.before(index.blockReaching(time, isPast));
  const begun = ({ index, counts }: Source, time: number, isPast: boolean): number => {
    const block = index.blockReaching(time, isPast);
    const start = index.reachAfter(block - 1);
    return counts.before(block + Number(isPast ? start <= time : start < time));
  };
  const begunInAll = (time: number): number =>
    sources.reduce((sum, source) => sum + begun(source, time, false), 0);
  let time = BEFORE_ALL;
  for (let high = 2 * AFTER_ALL, middle = 0; middle > time && middle < high; middle = (time + high) / 2) {
    if (begunInAll(middle) <= count) time = middle;
    else high = middle;
    // Stamps are no finer than this, and near zero halving would go on for a thousand rounds.
    if (high - time < 1e-4) break;
  }
  // Many blocks may reach exactly that time. They come file by file.
  let left = count - begunInAll(time);
  let isSpent = false;
  return sources.map((source) => {
    const { counts } = source;
    const [least, base] = [ended(source, time, false), begun(source, time, false)];
    if (isSpent) return least;
    const most = begun(source, time, true);
    isSpent = most - base > left;
    const position = isSpent ? counts.before(counts.blockOf(base + left)) : Infinity;
    left -= most - base;
    return Math.max(least, Math.min(position, ended(source, time, true)));
  });
}
