import type { SummarySpec } from '../../shared/summary';

export type OutputKind = 'print' | 'count' | 'countMatches' | 'files' | 'info' | 'save' | 'summary';

/** What to write in the terminal. */
export interface OutputSpec {
  kind: OutputKind;
  lineNumbers: boolean;
  fileNames: boolean;
  /** For `files`. */
  withCounts: boolean;
  marksGaps: boolean;
  /** In each file. */
  maxMatches?: number;
  /** For `save`. */
  path?: string;
  existing: 'refuse' | 'replace' | 'append';
  separator?: string;
  asJson: boolean;
  summary?: SummarySpec;
  top?: number;
  lookupPath?: string;
}
