import type { Query } from '../../../shared/query/query';
import { levelNamed, LEVELS } from '../../../shared/time/levels';
import { UTC } from '../../../shared/time/zone';
import type { FilterSpec } from '../../../shared/view-spec';
import type { Catalog } from '../files/catalog';
import type { File } from '../files/file';
import type { TimeIndex } from '../files/time/time-index';
import type { Timekeeper } from '../files/time/timekeeper';
import type { Bounds, TimeSubject } from '../worker/block/access';
import type { TimeHint } from '../worker/block/stamps';
import { builtInNamed, builtInOf } from '../worker/fields/built-in';
import type { Scheme } from '../worker/fields/scheme';
import { comparesTimes } from '../worker/match/measure-test';
import type { Learnt } from '../worker/templates/template-set';
import { dateOrderOf } from '../worker/time/layouts';
import {
  boundsOf,
  isTypedTime,
  NO_CONTEXT,
  readTypedTime,
  type TimeContext,
} from '../worker/time/typed-time';
import type { TemplateSource } from './template-source';
import type { ViewFields } from './view-fields';

/** What the typed times of a view have come to. Results stand for as long as this is the same object. */
export interface Settled {
  context: TimeContext;
  bounds?: Bounds;
  templates?: Learnt;
  revision: number;
  /** Equal for views whose times mean the same. */
  key: string;
}

/** What a job wants of time beyond its filter: the `entries` and their levels, or their `times` too. */
export type TimeWish = 'entries' | 'times';

export function inZoneOf({ timing }: File, context: TimeContext): TimeContext {
  return timing?.isZoneGiven ? { ...context, fileZone: timing.index?.reading.zone } : context;
}

export function timeSubjectOf(
  file: File,
  { context, bounds, templates }: Pick<Settled, 'context' | 'bounds' | 'templates'>,
): TimeSubject {
  const { timing } = file;
  return {
    reading: timing!.index!.reading,
    records: timing!.shape?.entryRule,
    context: inZoneOf(file, context),
    bounds,
    templates,
  };
}

export function timeHintOf({ timing, isWalked, starts }: File, block: number): TimeHint {
  const { index, shape } = timing!;
  const hint = { ...index!.hintOf(block), carried: shape?.carried.offsets.get(block) };
  const origin = shape ? undefined : index!.originOf(block);
  if (origin !== undefined)
    hint.origin = { block: origin, firstStart: isWalked ? starts.offsets.get(origin) : undefined };
  return hint;
}

/** The context in which a time is typed now. */
export function timeContextOf({ times, document }: Catalog): TimeContext {
  const formats = document.files.flatMap(({ timing }) => timing?.verdict.rule.layouts[0]?.format ?? []);
  const { zone, dateOrder } = times.givenOptions;
  const numeric = formats.find((format) => /^%[dmy]\W?%[dm]/.test(format));
  return {
    clock: times.clock ?? zone ?? UTC,
    now: Date.now(),
    span: times.span,
    order: dateOrder ?? (numeric === undefined ? undefined : dateOrderOf(numeric)),
    isOrderGiven: dateOrder !== undefined,
  };
}

interface TimeSurroundings {
  catalog: Catalog;
  templates?: TemplateSource;
}

interface Uses {
  /** Fields that choose lines, and those that are only read from the chosen ones. */
  choosing: string[];
  others: string[];
  wish?: TimeWish;
}

/** What a view has to do with time. */
export class ViewTime {
  /** Has a range or a level. */
  readonly hasBounds: boolean;
  /** As opposed to only levels and entries. */
  readonly usesTimes: boolean;
  /** A file that has no time cannot answer. */
  readonly requiresTimes: boolean;
  /** Its times would mean others if they were typed again later. */
  readonly isRelative: boolean;
  /** A term that only a record's own field of that name could meet. */
  readonly misfit?: { name: string; value: string };
  private readonly times: Timekeeper;
  private readonly typed: string[];
  private readonly dependsOnLog: boolean;
  /** Otherwise that depends on a file's fields: on whether names such as `level` are built in, and its records are its entries. */
  private readonly isCertain: boolean;
  private readonly wantsEntries: boolean;
  private readonly needing: () => ReadonlySet<File>;
  private readonly needingTemplates?: () => ReadonlySet<File>;
  private last?: Settled;
  /** It was settled before the log had a stamp to go by. */
  private lackedSpan = false;

  /** Nothing for a view that has none. Throws a `UserError` for a time that is none. */
  static of(
    context: TimeSurroundings,
    filter: FilterSpec,
    query: Query,
    uses: Uses,
    fields?: ViewFields,
  ): ViewTime | undefined {
    const { catalog } = context;
    const { since, until, level, entries, merge } = filter;
    const names = [
      ...uses.choosing.filter((name) => builtInNamed(name) === '_line'),
      ...[...uses.choosing, ...uses.others].filter((name) =>
        /_time|_level|_message|_template/.test(builtInNamed(name) ?? ''),
      ),
    ];
    const wantsEntries = entries === true || uses.wish === 'entries';
    const isAsked =
      since !== undefined ||
      until !== undefined ||
      level !== undefined ||
      merge === true ||
      query.clauses.flat().some((term) => term.kind === 'field' && comparesTimes(term)) ||
      uses.wish === 'times' ||
      (catalog.times.givenOptions.zones !== undefined &&
        (filter.sort !== undefined || uses.others.length > 0)) ||
      (wantsEntries && !fields);
    return isAsked || wantsEntries || names.length > 0
      ? new ViewTime(context, filter, query, names, isAsked, uses.wish, fields)
      : undefined;
  }

  private constructor(
    private readonly context: TimeSurroundings,
    private readonly filter: FilterSpec,
    query: Query,
    private readonly names: string[],
    isAsked: boolean,
    wish: TimeWish | undefined,
    private readonly fields?: ViewFields,
  ) {
    const { catalog } = context;
    const { since, until, level, merge } = filter;
    const hasRange = since !== undefined || until !== undefined;
    const tests = query.clauses
      .flat()
      .flatMap((term) => (term.kind === 'field' && term.operator !== '~' ? term : []));
    this.misfit = tests.find(({ name, value }) =>
      name === '_time' ? !isTypedTime(value) : name === '_level' && !levelNamed(value),
    );
    this.times = catalog.times;
    this.typed = tests
      .filter((test) => (builtInNamed(test.name) === '_time' ? isTypedTime(test.value) : comparesTimes(test)))
      .map(({ value }) => value);
    const texts = [since ?? [], until ?? [], this.typed].flat();
    const readAt = (text: string, now: number): number => readTypedTime(text, { ...NO_CONTEXT, now }).from;
    this.dependsOnLog = texts.some((text) => readTypedTime(text, NO_CONTEXT).dependsOnLog);
    this.isRelative = this.dependsOnLog || texts.some((text) => readAt(text, 0) !== readAt(text, 1));
    this.hasBounds = hasRange || level !== undefined;
    this.requiresTimes = hasRange;
    this.usesTimes =
      hasRange ||
      merge === true ||
      this.typed.length > 0 ||
      wish === 'times' ||
      names.some((name) => builtInNamed(name) === '_time');
    this.isCertain = isAsked || names.some((name) => name.startsWith('_'));
    this.wantsEntries = filter.entries === true || wish === 'entries';
    this.needing = catalog.document.facts.select((file) => this.isNeededIn(file));
    const templates = names.filter((name) => builtInNamed(name) === '_template');
    // Without the underscore, it may be a column.
    const isBuiltIn = (name: string, scheme?: Scheme): unknown =>
      name.startsWith('_') || (scheme && builtInOf(scheme, name, filter.caseSensitive));
    if (templates.length > 0)
      this.needingTemplates = catalog.document.facts.select((file) =>
        templates.some((name) => isBuiltIn(name, fields?.shapeOf(file)?.scheme)),
      );
  }

  /** They have to be learnt before anything can be counted. */
  get lacksTemplates(): boolean {
    return this.usesTemplates && !this.templates;
  }

  private get usesTemplates(): boolean {
    return (this.needingTemplates?.().size ?? 0) > 0;
  }

  private get templates(): Learnt | undefined {
    return this.usesTemplates ? this.context.templates!.knownFor(this.filter.fields) : undefined;
  }

  get settled(): Settled | undefined {
    const isOutdated =
      (this.lackedSpan && this.times.span !== undefined) ||
      this.lacksTemplates ||
      this.last?.templates !== this.templates;
    return this.last?.revision === this.times.revision && !isOutdated ? this.last : undefined;
  }

  get isNeeded(): boolean {
    return this.isCertain || this.needing().size > 0;
  }

  /** Whether a pass has something to do before it counts. */
  get hasWork(): boolean {
    return this.isNeeded && (this.times.hasWork('all') || this.canSettle || this.lacksTemplates);
  }

  private get canSettle(): boolean {
    const isKnown = this.times.clock !== undefined && (!this.dependsOnLog || this.times.isWhole);
    return !this.settled && isKnown && !this.lacksTemplates;
  }

  isNeededIn(file: File): boolean {
    const scheme = this.fields?.shapeOf(file)?.scheme;
    if (this.isCertain || !scheme) return this.isCertain;
    // Its own `time` has no year, which only the whole log can tell.
    if (scheme.label === 'syslog' && this.usesTimes) return true;
    const hasRecords = scheme.kind === 'table' && scheme.headerLine !== undefined;
    return (
      (this.wantsEntries && !hasRecords) ||
      this.names.some((name) => builtInOf(scheme, name, this.filter.caseSensitive))
    );
  }

  /** The file cannot be counted until more is known of it, or of the others. */
  awaits(file: File): boolean {
    return this.isNeededIn(file) && !(this.settled && this.times.isSure(file));
  }

  indexOf(file: File): TimeIndex | undefined {
    return this.isNeededIn(file) ? this.times.indexOf(file) : undefined;
  }

  /** Reads the typed times, once all that they depend on is known. */
  settle(): void {
    if (!this.canSettle) return;
    const { since, until, level = 'none' } = this.filter;
    const context = timeContextOf(this.context.catalog);
    this.lackedSpan = this.dependsOnLog && !context.span;
    const bounds = this.hasBounds
      ? { ...boundsOf(since, until, context), level: LEVELS.indexOf(level) }
      : undefined;
    // Tasks compile a query anew for each context, so it has no more than they need.
    const needed = this.typed.length > 0 ? context : { ...NO_CONTEXT, clock: context.clock };
    this.last = {
      context: needed,
      bounds,
      templates: this.templates,
      revision: this.times.revision,
      key: JSON.stringify([needed, bounds, this.templates?.id]),
    };
    this.context.catalog.document.touch();
  }
}
