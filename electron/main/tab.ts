import { basename } from 'node:path';
import type { Place } from '../../shared/settings';
import type { TabStart, TabStatus } from '../../shared/status';
import type { ViewSpec } from '../../shared/view-spec';
import type { Session } from '../engine/session/session';
import type { StoredTab } from './stored/format';

/** One open document, as the main process knows it. */
export class Tab {
  constructor(
    readonly id: number,
    readonly spec: ViewSpec,
    readonly session: Session,
    public place?: Place,
  ) {}

  /** What came through a pipe is gone once its tab is. */
  get canReopen(): boolean {
    return !this.session.catalog.hasStream;
  }

  /** Reopening goes back to the place, not to the line that was first asked for. */
  start(): TabStart {
    return {
      id: this.id,
      filter: this.session.filter,
      line: this.place ? undefined : this.spec.line,
      follows: this.place?.follows ?? this.spec.follows,
      place: this.place,
    };
  }

  status(bookmarks: number[]): TabStatus {
    const { paths, read } = this.spec;
    const [first = ''] = paths;
    const name = first === '-' ? 'Standard input' : basename(first) || first;
    const title = paths.length > 1 ? `${name} and ${paths.length - 1} more` : name;
    return { ...this.session.status(), id: this.id, title, location: paths.join('\n'), read, bookmarks };
  }

  /** Leaves files of a set out, or takes them back in. */
  setIncluded(ids: number[], isIncluded: boolean): void {
    const { catalog } = this.session;
    const chosen = new Set(ids);
    const excluded = new Set(this.spec.excluded);
    for (const file of catalog.files)
      if (chosen.has(file.id)) excluded[isIncluded ? 'delete' : 'add'](file.path);
    catalog.exclude((this.spec.excluded = [...excluded]));
    this.session.summaries.restart();
  }

  toStored(): StoredTab {
    const { paths, read, globs, excluded } = this.spec;
    return { paths, read, globs, excluded, filter: this.session.filter, place: this.place };
  }
}
