import { basename } from 'node:path';
import type { RequestOf } from '../../shared/ipc';
import type { Place, TableChoice } from '../../shared/settings';
import type { TabStart, TabStatus } from '../../shared/status';
import { allLinesUnder, type ViewSpec } from '../../shared/view-spec';
import type { Browser, Lines, Session } from '../engine';
import { sampleFolder } from './sample-folder';
import type { Bookmarks } from './stored/bookmarks';
import type { StoredTab } from './stored/format';

/** One view of an open document, as the main process knows it. Two views of one share its spec, session and bookmarks. */
export class Tab {
  /** Orders the tabs. A second view has that of the first, whose place it may come to take. */
  position: number;

  constructor(
    readonly id: number,
    readonly spec: ViewSpec,
    readonly session: Session,
    readonly bookmarks: Bookmarks,
    public table: TableChoice,
    public place?: Place,
    readonly browser: Browser = session.browser,
  ) {
    this.position = id;
  }

  /** What came through a pipe is gone once its tab is. */
  get canReopen(): boolean {
    return !this.session.hasStream;
  }

  /** Reopening goes back to the place, not to the line that was first asked for. */
  start(): TabStart {
    return {
      id: this.id,
      filter: this.browser.screen.filter,
      line: this.place ? undefined : this.spec.line,
      follows: this.place?.follows ?? this.spec.follows,
      place: this.place,
      table: this.table,
    };
  }

  status(): TabStatus {
    const { paths, read } = this.spec;
    const [first = ''] = paths;
    const name = first === '-' ? 'Standard input' : basename(first) || first;
    const title = paths.length > 1 ? `${name} and ${paths.length - 1} more` : name;
    const status = this.browser.status();
    this.bookmarks.update(`${status.contentId} ${status.fileId} ${status.set?.files}`);
    const bookmarks = this.bookmarks.rowsIn(this.browser);
    return {
      ...status,
      id: this.id,
      title,
      location: paths.join('\n'),
      read,
      bookmarks,
      isSample: first === sampleFolder(),
    };
  }

  /** The lines that a request to save or copy is about, under the filter as it is now. */
  linesFor({ lines, between }: Pick<RequestOf<'copy'>, 'lines' | 'between'>): Lines {
    const { filter, views } = this.browser.screen;
    if (lines === 'matches' && views.matches) return { filter, between };
    // The whole of a file has its titles and comments too, which the table view leaves out.
    const isWholeFile = !between && !this.browser.status().set;
    return { filter: { ...allLinesUnder(filter), ...(isWholeFile && { asRecords: undefined }) }, between };
  }

  toStored(): StoredTab {
    const { paths, read, globs, searchesArchives, maxUnpacked, excluded } = this.spec;
    const { filter } = this.browser.screen;
    return { paths, read, globs, searchesArchives, maxUnpacked, excluded, filter, place: this.place };
  }
}
