import type { LineEnd } from '../../../shared/encodings';
import { UserError } from '../../../shared/errors';
import type { FieldOptions } from '../../../shared/fields';
import { showControls } from '../../../shared/placeholders';
import { ProgressMeter, type Progress } from '../../../shared/progress';
import { parseQuery } from '../../../shared/query/parse';
import { isSameLine, type LineRef, type TextPoint } from '../../../shared/rows';
import type { Notice } from '../../../shared/status';
import { TEMPLATE_FIELD } from '../../../shared/templates';
import { NO_FILTER, type FilterSpec } from '../../../shared/view-spec';
import { abortable } from '../base/abortable';
import type { Misfit } from '../base/misfit';
import type { Content } from '../base/safe-write';
import type { Catalog } from '../files/catalog';
import type { File } from '../files/file';
import { filesBetween, type SpanOptions } from '../sinks/dealer';
import { emit } from '../sinks/emit';
import { gatherText } from '../sinks/gather-text';
import { countOccurrences } from '../sinks/occurrences';
import { originalBytes } from '../sinks/save';
import { settle } from '../sinks/spans';
import { asBytes, formatSummary, type SummaryFormat } from '../sinks/summary-formats';
import { writeTarget, type Existing, type TargetOptions } from '../sinks/target';
import { templateAt } from '../sinks/template-at';
import { formatTemplates } from '../sinks/template-formats';
import { histogramOf, overviewOf, type Overview } from '../sinks/time-counts';
import type { Work } from '../threads/executor';
import { unitOf } from '../view/count-by-time';
import { fieldNoticesOf, noticesOfUnknownTo, refuseUnknownField } from '../view/field-notices';
import { misfitNoticesOf } from '../view/misfit-notices';
import { ByTime } from '../view/order/by-time';
import { isMerged, orderOf } from '../view/order/order-of';
import { scan } from '../view/scan';
import { refuseUntimed, timeNoticesOf } from '../view/time-notices';
import type { View } from '../view/view';
import type { ColumnStyle, TextStyle } from '../worker/output/style';
import { csvRow } from '../worker/output/table-rows';
import { colouringOf } from './colouring';
import { hintsFor } from './hints';
import { caveatOf, noticesOf } from './notices';
import type { Lease } from './shared';
import { TemplateListing, type ListWish } from './template-listing';
import { steadily, type SummaryWish, type Workshop } from './workshop';

/** Which lines a job is about. */
export interface Lines {
  filter: FilterSpec;
  /** In each file. */
  maxMatches?: number;
  /** Both ends are included, and may come in either order. */
  between?: [TextPoint, TextPoint];
}

export interface Controls {
  signal: AbortSignal;
  onProgress?: (progress: Progress) => void;
  /** Takes what a job writes, unless it has a target. It must be done with the bytes when it resolves. */
  onOutput?: (bytes: Uint8Array) => Promise<void>;
  /** A target is about to be written. */
  onTarget?: () => void;
}

/** A file to write to, whole or not at all. */
export interface Target {
  path: string;
  existing: 'refuse' | 'replace' | 'append';
}

/** For a summary, or a list of templates. */
export interface Writing {
  target?: Target;
  format: SummaryFormat;
  top?: number;
}

export interface Outcome {
  /** Anything was kept. */
  found: boolean;
  notices: Notice[];
  /** A sentence on why lines may be missing. */
  caveat?: string;
}

export interface FileCount {
  path: string;
  bytes: number;
  lines: number;
  matches: number;
  /** Absent for a file that is skipped, or of which nothing could be read. */
  encoding?: string;
  lineEnd: LineEnd;
  /** It has no count, rather than a count of 0. */
  isUnread: boolean;
}

export type PrintStyle = Omit<TextStyle, 'kind' | 'path' | 'columns' | 'colouring'> & {
  withPaths: boolean;
  /** Not for fields. */
  inColour?: boolean;
  columns?: Pick<ColumnStyle, 'names' | 'format'>;
  /** Only with columns. */
  target?: Target;
};

const PROGRESS_MILLISECONDS = 50;

/** Work with an end and an answer. What the terminal prints and what the window saves or copies all comes from here. */
export class Jobs {
  private readonly catalog: Catalog;

  constructor(
    private readonly workshop: Workshop,
    private readonly surroundings: {
      opened: Promise<void>;
      lifetime: AbortSignal;
      isViewed: TargetOptions['isViewed'];
    },
  ) {
    this.catalog = workshop.context.catalog;
  }

  /** With `occurrences`, also how often the positive terms occur. */
  count(
    lines: Lines & { occurrences?: boolean },
    controls: Controls,
  ): Promise<Outcome & { files: FileCount[]; occurrences?: number }> {
    return this.run(lines, controls, async (view, options) => {
      const occurrences = lines.occurrences
        ? await countOccurrences(view, options)
        : void (await settle(view, options));
      refuseUnknownField(view);
      const limits =
        isMerged(view) && view.maxMatches < Infinity
          ? await new ByTime(view).matchesAmongFirst(view.maxMatches, options)
          : undefined;
      let left = view.sortLimit;
      const files = view.document.files.map((file) => {
        const count = countOf(view, file, Math.min(left, limits ? (limits.get(file) ?? 0) : view.maxMatches));
        left -= count.matches;
        return count;
      });
      return { found: files.some(({ matches }) => matches > 0), files, occurrences };
    });
  }

  /** Goes on for as long as the session follows its files. */
  print(
    lines: Lines,
    { withPaths, inColour, columns, target, ...style }: PrintStyle,
    controls: Controls,
  ): Promise<Outcome> {
    const { catalog } = this;
    const { filter, maxMatches } = lines;
    // A sort finds out for itself whether any line goes on from another.
    const wantsEntries = columns && !filter.sort;
    const countsStarts =
      wantsEntries &&
      maxMatches !== undefined &&
      unitOf({ query: parseQuery(filter), filter }, 'matches') === 'starts';
    const lease = this.workshop.view(countsStarts ? { ...filter, entries: true } : filter, {
      maxMatches,
      otherFields: columns?.names,
      mayLackThem: catalog.document.isSet,
      wants: wantsEntries ? 'entries' : undefined,
    });
    const skipsContinuations = unitOf(lease.value, 'matches') === 'starts';
    catalog.judge.isPrompt = !target;
    const pathOf = ({ path }: File): string => (style.placeholders ? showControls(path) : path);
    const styleOf = (file: File): TextStyle => ({
      ...style,
      kind: 'text',
      columns: columns && { ...columns, caseSensitive: filter.caseSensitive, skipsContinuations },
      colouring: inColour && !style.asJson && !columns ? colouringOf(lease.value, file) : undefined,
      marksGaps: style.marksGaps && !style.asJson && !columns,
      path: withPaths && catalog.document.isSet ? pathOf(file) : undefined,
    });
    return this.run(
      lines,
      controls,
      async (view, options) => {
        // A pipe alone simply runs to its end.
        const isOnePipe = catalog.hasStream && catalog.files.length === 1;
        const follows = catalog.rules.isStrict && catalog.rules.isWatched && !isOnePipe;
        // Following a set may have to find its unique lines again.
        const looksBack = follows && view.uniqueness !== undefined;
        let found = false;
        async function* content(): AsyncGenerator<Uint8Array> {
          // Without the mark, Excel reads UTF-8 as a code page.
          if (columns?.format === 'csv') yield Buffer.from(`\ufeff${csvRow(columns.names)}`);
          for await (const bytes of emit(view, { ...options, follows, looksBack, styleOf })) {
            found ||= bytes.length > 0 || !columns;
            yield bytes;
          }
          if (columns) refuseUnknownField(view);
          refuseUntimed(view);
        }
        await this.write(target, content, options, controls);
        return {
          found,
          notices: columns && catalog.document.isSet ? noticesOfUnknownTo(view, columns.names) : [],
        };
      },
      lease,
    );
  }

  /** The entries that have a match in each file, with their times and levels. */
  overview(lines: Lines, controls: Controls): Promise<Outcome & { files: Overview[] }> {
    const work = async (view: View, options: SpanOptions): Promise<{ found: boolean; files: Overview[] }> => {
      const files = await overviewOf(view, options);
      refuseUnknownField(view);
      return { found: view.totals().matches > 0, files };
    };
    return this.run(lines, controls, work, this.viewByTime(lines));
  }

  /** Without a step, a round one is chosen. */
  async histogram(
    lines: Lines,
    step: number | undefined,
    controls: Controls,
  ): Promise<Outcome & { bars: { start: string; count: number }[] }> {
    const lease = this.viewByTime(lines);
    const work = async (
      view: View,
      options: SpanOptions,
    ): Promise<{ found: boolean; bars: { start: string; count: number }[] }> => {
      const bars = await histogramOf(view, step, options);
      refuseUnknownField(view);
      refuseUntimed(view, true);
      return { found: bars.length > 0, bars };
    };
    const outcome = await this.run(lines, controls, work, lease);
    return { ...outcome, notices: [...outcome.notices, ...timeNoticesOf(lease.value, { isRequired: true })] };
  }

  /** The lines in their original bytes. */
  save(
    lines: Lines,
    { target, separator }: { target?: Target; separator?: string },
    controls: Controls,
  ): Promise<Outcome> {
    this.catalog.judge.isPrompt ||= !target;
    return this.run(lines, controls, async (view, options) => {
      await this.write(
        target,
        (appendsTo) => originalBytes(view, { ...options, separator }, appendsTo),
        options,
        controls,
      );
      return { found: view.totals().matches > 0 };
    });
  }

  /** There is no text if it would pass the limit. */
  copy(
    lines: Lines,
    wish: { lineNumbers: boolean; limit: number },
    controls: Controls,
  ): Promise<Outcome & { text?: string }> {
    return this.run(lines, controls, async (view, options) => {
      const { first } = options.between ?? {};
      const byPlace = (a: TextPoint, b: TextPoint): number =>
        Number(isSameLine(b.ref, first)) - Number(isSameLine(a.ref, first)) ||
        (a.column ?? 0) - (b.column ?? 0);
      const [from, to] = lines.between?.toSorted(byPlace).map(({ column }) => column) ?? [];
      const columns = from === undefined || to === undefined ? undefined : { from, to };
      const files = filesBetween(view.document, options.between);
      const text = await gatherText(view, { ...wish, columns }, options);
      await this.catalog.confirm(files);
      return { found: text !== '', text };
    });
  }

  summarise(
    wish: SummaryWish,
    { target, format, top }: Writing,
    controls: Controls,
  ): Promise<Outcome & { skipped: number }> {
    const work = async (_: View, options: SpanOptions): Promise<{ found: boolean; skipped: number }> => {
      const lease = this.workshop.summary(wish);
      const { summary, counted } = lease.value;
      const timer = setInterval(
        () => options.onProgress?.(lease.value.bytesDone),
        PROGRESS_MILLISECONDS,
      ).unref();
      try {
        await abortable(counted, options.signal);
        const content = (): Content =>
          asBytes(formatSummary(summary.pages(top), wish.spec, format), options.signal);
        await this.write(target, content, options, controls);
        const { total, skipped } = await summary.top(0);
        options.onMisfits?.(summary.misfits);
        return { found: total > 0, skipped };
      } finally {
        clearInterval(timer);
        lease.release();
      }
    };
    return this.run(wish, controls, work, this.workshop.viewToSummarise(wish));
  }

  /** The templates of the matching entries; or with `compares`, those that are different inside the filter's range. */
  templates(
    wish: Omit<ListWish, 'isShown'>,
    { target, format, top = Infinity }: Writing,
    controls: Controls,
  ): Promise<Outcome> {
    const listing = new TemplateListing(this.workshop, wish);
    const work = async (_: View, options: SpanOptions): Promise<Outcome> => {
      await listing.count(options);
      const list = await listing.page(
        { ranking: wish.compares ? 'change' : 'commonest', top },
        options.signal,
      );
      await this.write(
        target,
        () => asBytes([formatTemplates(list, format)], options.signal),
        options,
        controls,
      );
      return { found: list.distinct > 0, notices: listing.noticesOn(list) };
    };
    return this.run(wish, controls, work, listing.view).finally(() => listing.dispose());
  }

  /** Of a line's entry. Null if it has none. */
  async templateOf(
    ref: LineRef,
    fields: FieldOptions | undefined,
    controls: Controls,
  ): Promise<string | null> {
    const filter = { ...NO_FILTER, fields };
    const work = async (view: View, options: SpanOptions): Promise<{ found: boolean; template?: string }> => {
      const template = await templateAt(view, ref, options);
      return { found: template !== undefined, template };
    };
    const lease = this.workshop.view(filter, { otherFields: [TEMPLATE_FIELD] });
    return (await this.run({ filter }, controls, work, lease)).template ?? null;
  }

  private viewByTime({ filter, maxMatches }: Lines): Lease<View> {
    return this.workshop.view({ ...filter, before: 0, after: 0 }, { maxMatches, wants: 'times' });
  }

  private async write(
    target: Target | undefined,
    content: (appendsTo?: Existing) => Content,
    { signal }: Work,
    controls: Controls,
  ): Promise<void> {
    if (!target) {
      for await (const bytes of content()) await controls.onOutput?.(bytes);
      return;
    }
    const { isViewed } = this.surroundings;
    controls.onTarget?.();
    await writeTarget(target.path, content, {
      ...target,
      isViewed,
      executor: this.workshop.context.lanes.rows,
      signal,
    });
  }

  /** The job keeps its view, whatever filter the window goes on to. */
  private async run<T extends { found: boolean; notices?: Notice[] }>(
    { filter, maxMatches, between }: Lines,
    controls: Controls,
    work: (view: View, options: SpanOptions) => Promise<T>,
    lease = this.workshop.view(filter, { maxMatches }),
  ): Promise<T & Outcome> {
    const { catalog, workshop } = this;
    const { document, rules } = catalog;
    const view = lease.value;
    const signal = AbortSignal.any([controls.signal, this.surroundings.lifetime]);
    // Such an answer may be whole long before a pipe ends.
    catalog.judge.isPrompt ||= view.maxMatches < Infinity;
    if (rules.isStrict) catalog.times.prepareAnswer(view.time, filter.fields);
    const endJob = workshop.beginJob();
    try {
      await abortable(this.surroundings.opened, signal);
      if (!between && !rules.isStrict) await catalog.catchUp(signal);
      const hasOpenPipe = !between && !rules.isStrict && catalog.hasStream && document.totals().growing > 0;
      const [unfinished] = between ? [] : catalog.unfinished;
      const scanning = { executor: workshop.context.lanes.scan, signal };
      // Where the other files' lines fall between two is known only once they are counted.
      if (between && isMerged(view)) await scan(view, signal);
      const refs = between && (await orderOf(view).spansBetween([between[0].ref, between[1].ref], scanning));
      if (between && !refs) throw new UserError('The selected lines are no longer there');
      const misfits: Misfit[] = [];
      const options = {
        ...scanning,
        onMisfits: (found: Misfit[]) => void misfits.push(...found),
        between: refs,
        onProgress: this.reporter(controls),
      };
      // An append may have changed how a file reads. Unique lines then start again, which must not come midway.
      if (view.uniqueness && !rules.isStrict) await catalog.judge.probe(document.files, options);
      const result = await steadily(view, () => work(view, options));
      refuseUntimed(view);
      const caveat =
        caveatOf(filesBetween(document, refs)) ??
        (unfinished && `${unfinished} is still being written, so it is left out.`) ??
        (hasOpenPipe ? 'The pipe is still open, so more may follow.' : undefined);
      return {
        ...result,
        notices: [
          ...noticesOf(document),
          ...fieldNoticesOf(view, !result.found),
          ...misfitNoticesOf(view, misfits),
          ...timeNoticesOf(view, result),
          ...(result.notices ?? []),
          ...(rules.isStrict && !result.found ? await hintsFor(view, scanning) : []),
        ],
        caveat,
      };
    } finally {
      endJob();
      lease.release();
    }
  }

  private reporter({ onProgress }: Controls): (bytes: number) => void {
    const { catalog } = this;
    const meter = new ProgressMeter('Reading');
    let reportAt = 0;
    return (bytes) => {
      if (!onProgress || performance.now() < reportAt) return;
      reportAt = performance.now() + PROGRESS_MILLISECONDS;
      onProgress(catalog.spool?.progress ?? meter.read(bytes, catalog.document.totals().size));
    };
  }
}

function countOf(view: View, file: File, limit: number): FileCount {
  const { path, bytes, lineCount: lines, lineEnd, probe } = file;
  const isUnread = (file.failure ?? file.damage) !== undefined && lines === 0;
  const encoding = isUnread || file.isSkipped ? undefined : probe?.format.encoding;
  const matches = Math.min(limit, view.countedIn(file).matches.total);
  return { path, bytes, lines, matches, encoding, lineEnd, isUnread };
}
