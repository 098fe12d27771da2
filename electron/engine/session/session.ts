import { sep } from 'node:path';
import type { Progress } from '../../../shared/progress';
import type { Notice } from '../../../shared/status';
import type { ViewSpec } from '../../../shared/view-spec';
import type { Layout } from '../base/snapshot';
import { Catalog } from '../files/catalog';
import type { IndexCache } from '../files/remember/index-cache';
import type { Lanes } from '../threads/lanes';
import { fieldNoticesOf } from '../view/field-notices';
import { misfitNoticesOf } from '../view/misfit-notices';
import { timeNoticesOf } from '../view/time-notices';
import type { Destination } from '../worker/disk/inspect';
import { checkTimeOptions } from '../worker/time/format';
import { Browser, type BrowserEvents } from './browser';
import type { Controls } from './job-runner';
import { Jobs } from './jobs';
import { locateRunaway } from './locate-runaway';
import { noticesOf, undecidedNoticesOf } from './notices';
import { rememberNow } from './remember-now';
import { Rememberer } from './rememberer';
import { Workshop } from './workshop';

export interface SessionSpec extends Omit<ViewSpec, 'filter' | 'line'> {
  /**
   * To `browse` is to show files as they are and as they change, and to run any number of jobs on them. To
   * `answer` is to run one job, whose output cannot be taken back.
   */
  purpose: 'browse' | 'answer';
  /** `remember` is going to be called. */
  remembers?: boolean;
  /** The descriptor that lines will be written to. If that is one of the files, it is skipped. */
  outputFd?: number;
}

export interface SessionEvents {
  /** The status is another. */
  onChange?: () => void;
  /** A file has been cut, replaced or removed. */
  onNotice?: (notice: Notice) => void;
  /** Work that nobody awaits has failed. */
  onError: (error: unknown) => void;
}

export interface SessionSetup {
  lanes: Lanes;
  cache: IndexCache;
  layout?: Layout;
  isViewed: (destination: Destination) => boolean;
}

/** One open document. Both fronts drive it, and all that goes in or comes out is plain data. */
export class Session {
  /** Rejects for a single file that cannot be opened. In a set, such a file has merely failed. */
  readonly opened: Promise<void>;
  readonly jobs: Jobs;
  /** The first. */
  readonly browser: Browser;
  private readonly browsers = new Set<Browser>();
  private readonly rememberer: Rememberer;
  private readonly events: BrowserEvents;
  private readonly catalog: Catalog;
  private readonly workshop: Workshop;
  private readonly lifetime = new AbortController();

  constructor(
    spec: SessionSpec,
    private readonly setup: SessionSetup,
    { onChange = () => undefined, onNotice, onError }: SessionEvents,
  ) {
    checkTimeOptions(spec.read.time);
    const { lanes, layout, isViewed } = setup;
    const { signal: lifetime } = this.lifetime;
    this.catalog = new Catalog({
      ...spec,
      lanes,
      layout,
      cache: spec.noCache ? undefined : setup.cache,
      isStrict: spec.purpose === 'answer',
      isWatched: spec.purpose === 'browse' || spec.follows === true,
      onNotice: onNotice ?? ((notice) => this.browsers.forEach((browser) => browser.showChange(notice))),
      onError,
    });
    this.workshop = new Workshop(this.catalog, lanes);
    this.events = { onChange, onError };
    this.rememberer = new Rememberer(this.workshop.context, onChange);
    this.browser = this.addBrowser();
    this.workshop.onJobEnd = () => {
      for (const browser of this.browsers) browser.jobHasEnded();
      onChange();
    };
    this.opened = this.catalog.open();
    this.opened.catch(() => undefined);
    this.jobs = new Jobs(this.workshop, { opened: this.opened, lifetime, isViewed });
  }

  /** Something is read that cannot be read again. */
  get hasStream(): boolean {
    return this.catalog.hasStream;
  }

  /** Of unpacking, which an answer may have to wait for before it starts. */
  get progress(): Progress | undefined {
    return this.catalog.spool?.progress;
  }

  /** Another filter and place on the same files, which shares their indexes and scans. */
  addBrowser(): Browser {
    const { browsers, rememberer, lifetime } = this;
    const browser = new Browser(
      this.workshop,
      { lifetime: lifetime.signal, rememberer, browsers },
      this.events,
    );
    browsers.add(browser);
    return browser;
  }

  closeBrowser(browser: Browser): void {
    if (this.browsers.delete(browser)) browser.close();
  }

  /** What there is to say so far, for a job that may never end. */
  notices(): Notice[] {
    const { document, judge } = this.catalog;
    return [
      ...noticesOf(document),
      ...[...this.workshop.context.otherViews()].flatMap((view) => [
        ...fieldNoticesOf(view, false),
        ...misfitNoticesOf(view),
        ...timeNoticesOf(view),
      ]),
      ...(judge.isPrompt ? undecidedNoticesOf(document) : []),
    ];
  }

  /** Every file, also those that are left out. */
  files(): { id: number; path: string }[] {
    return this.catalog.files.map(({ id, path }) => ({ id, path }));
  }

  /** The archive on the disk that a path leads into, if any. */
  archiveOf(path: string): string | undefined {
    return this.catalog.roots.find((root) => root.isArchive && path.startsWith(root.path + sep))?.path;
  }

  /** A checksum by which a file is known again later; for a member, its archive's. `earlier` is that of its first `earlierSize` bytes. */
  async fingerprintOf(
    path: string,
    earlierSize: number,
  ): Promise<{ bytes: number; now?: number; earlier?: number } | undefined> {
    const [{ value } = {}] = await this.setup.lanes.rows.run(
      'inspect',
      [{ path: this.archiveOf(path) ?? path, earlierSize }],
      this.lifetime.signal,
    );
    return value && { bytes: value.size, now: value.fingerprint, earlier: value.earlierFingerprint };
  }

  /** Builds the remembered indexes now. Says what could not be done. */
  async remember(controls: Controls): Promise<Notice[]> {
    await this.opened;
    return rememberNow(this.workshop.context, this.setup.cache, controls);
  }

  /** A job's error, with all that can be found out about it. */
  explain(error: unknown): Promise<unknown> {
    return locateRunaway(error, this.workshop.context, this.lifetime.signal);
  }

  includes(destination: Destination): boolean {
    return this.catalog.includes(destination);
  }

  async close(): Promise<void> {
    this.lifetime.abort();
    for (const browser of this.browsers) this.closeBrowser(browser);
    await this.rememberer.close();
    await this.catalog.close();
  }
}
