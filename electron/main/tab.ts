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
    return !this.session.sources.hasStream;
  }

  /** Reopening goes back to the place, not to the line that was first asked for. */
  start(): TabStart {
    return {
      id: this.id,
      filter: this.session.filter,
      line: this.place ? undefined : this.spec.line,
      place: this.place,
    };
  }

  status(bookmarks: number[]): TabStatus {
    const { paths, read } = this.spec;
    const [first = ''] = paths;
    const title = first === '-' ? 'Standard input' : basename(first) || first;
    return { ...this.session.status(), id: this.id, title, location: paths.join('\n'), read, bookmarks };
  }

  toStored(): StoredTab {
    const { paths, read } = this.spec;
    return { paths, read, filter: this.session.filter, place: this.place };
  }
}
