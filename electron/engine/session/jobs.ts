import type { FieldOptions } from '../../../shared/fields';
import { showControls } from '../../../shared/placeholders';
import { parseQuery } from '../../../shared/query/parse';
import { isSameLine, type LineRef, type TextPoint } from '../../../shared/rows';
import { TEMPLATE_FIELD } from '../../../shared/templates';
import { NO_FILTER } from '../../../shared/view-spec';
import { abortable } from '../base/abortable';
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
import { templateAt } from '../sinks/template-at';
import { formatTemplates } from '../sinks/template-formats';
import { histogramOf, overviewOf, type Overview } from '../sinks/time-counts';
import { unitOf } from '../view/count-by-time';
import { noticesOfUnknownTo, refuseUnknownField } from '../view/field-notices';
import { preambleNoticesOf, refuseUntimed, timeNoticesOf } from '../view/time-notices';
import type { View } from '../view/view';
import type { ColumnStyle, TextStyle } from '../worker/output/style';
import { csvRow } from '../worker/output/table-rows';
import { colouringOf } from './colouring';
import { fileCountsOf, type FileCount } from './file-count';
import {
  JobRunner,
  PROGRESS_MILLISECONDS,
  type Controls,
  type Lines,
  type Outcome,
  type Surroundings,
  type Target,
} from './job-runner';
import type { Lease } from './shared';
import { TemplateListing, type ListWish } from './template-listing';
import type { SummaryWish, Workshop } from './workshop';

/** For a summary, or a list of templates. */
export interface Writing {
  target?: Target;
  format: SummaryFormat;
  top?: number;
}

export type PrintStyle = Omit<TextStyle, 'kind' | 'path' | 'columns' | 'colouring'> & {
  withPaths: boolean;
  /** Not for fields. */
  inColour?: boolean;
  columns?: Pick<ColumnStyle, 'names' | 'format'>;
  /** Only with columns. */
  target?: Target;
};

/** Work with an end and an answer. What the terminal prints and what the window saves or copies all comes from here. */
export class Jobs {
  private readonly catalog: Catalog;
  private readonly runner: JobRunner;

  constructor(
    private readonly workshop: Workshop,
    surroundings: Surroundings,
  ) {
    this.runner = new JobRunner(workshop, surroundings);
    this.catalog = workshop.context.catalog;
  }

  /** With `occurrences`, also how often the positive terms occur. */
  count(
    lines: Lines & { occurrences?: boolean },
    controls: Controls,
  ): Promise<Outcome & { files: FileCount[]; occurrences?: number }> {
    return this.runner.run(lines, controls, async (view, options) => {
      const occurrences = lines.occurrences
        ? await countOccurrences(view, options)
        : void (await settle(view, options));
      refuseUnknownField(view);
      const files = await fileCountsOf(view, options);
      return {
        found: files.some(({ hasMatch }) => hasMatch),
        files,
        occurrences,
        notices: preambleNoticesOf(view),
      };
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
    return this.runner.run(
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
        await this.runner.write(target, content, options, controls);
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
    const work = async (view: View, options: SpanOptions): Promise<Outcome & { files: Overview[] }> => {
      const files = await overviewOf(view, options);
      refuseUnknownField(view);
      return { found: view.totals().matches > 0, files, notices: preambleNoticesOf(view) };
    };
    return this.runner.run(lines, controls, work, this.viewByTime(lines));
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
    ): Promise<Outcome & { bars: { start: string; count: number }[] }> => {
      const bars = await histogramOf(view, step, options);
      refuseUnknownField(view);
      refuseUntimed(view, true);
      return { found: bars.length > 0, bars, notices: preambleNoticesOf(view) };
    };
    const outcome = await this.runner.run(lines, controls, work, lease);
    return { ...outcome, notices: [...outcome.notices, ...timeNoticesOf(lease.value, { isRequired: true })] };
  }

  /** The lines in their original bytes. */
  save(
    lines: Lines,
    { target, separator }: { target?: Target; separator?: string },
    controls: Controls,
  ): Promise<Outcome> {
    this.catalog.judge.isPrompt ||= !target;
    return this.runner.run(lines, controls, async (view, options) => {
      await this.runner.write(
        target,
        (appendsTo) => originalBytes(view, { ...options, separator }, appendsTo),
        options,
        controls,
      );
      return { found: view.totals().rows > 0 };
    });
  }

  /** There is no text if it would pass the limit. */
  copy(
    lines: Lines,
    wish: { lineNumbers: boolean; limit: number },
    controls: Controls,
  ): Promise<Outcome & { text?: string }> {
    return this.runner.run(lines, controls, async (view, options) => {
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
        await this.runner.write(target, content, options, controls);
        const { total, skipped } = await summary.top(0);
        options.onMisfits?.(summary.misfits);
        return { found: total > 0, skipped };
      } finally {
        clearInterval(timer);
        lease.release();
      }
    };
    return this.runner.run(wish, controls, work, this.workshop.viewToSummarise(wish));
  }

  /** The templates of the matching entries; or with `compares`, those that are different inside the filter's range. */
  templates(
    wish: Omit<ListWish, 'isShown'>,
    { target, format, top = Infinity }: Writing,
    controls: Controls,
  ): Promise<Outcome> {
    const listing = new TemplateListing(this.workshop, wish);
    const work = async (view: View, options: SpanOptions): Promise<Outcome> => {
      await listing.count(options);
      const list = await listing.page(
        { ranking: wish.compares ? 'change' : 'commonest', top },
        options.signal,
      );
      await this.runner.write(
        target,
        () => asBytes([formatTemplates(list, format)], options.signal),
        options,
        controls,
      );
      return { found: list.distinct > 0, notices: [...listing.noticesOn(list), ...preambleNoticesOf(view)] };
    };
    return this.runner.run(wish, controls, work, listing.view).finally(() => listing.dispose());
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
    return (await this.runner.run({ filter }, controls, work, lease)).template ?? null;
  }

  private viewByTime({ filter, maxMatches }: Lines): Lease<View> {
    return this.workshop.view({ ...filter, before: 0, after: 0 }, { maxMatches, wants: 'times' });
  }
}
