// All that the first screen can do without. It is loaded once that has been drawn, or at the first key.
export { BookmarksPanel } from '../bookmarks/BookmarksPanel';
export { DetailPane } from '../detail/DetailPane';
export { Dialogs } from '../dialogs/Dialogs';
export { SummaryPanel } from '../summary/SummaryPanel';
export { TemplatesPanel } from '../templates/TemplatesPanel';
