import type { SummarySpec } from '../../shared/summary';

export type OutputKind =
  | 'print'
  | 'count'
  | 'countMatches'
  | 'files'
  | 'info'
  | 'save'
  | 'summary'
  | 'templates'
  | 'overview'
  | 'histogram'
  | 'nothing';

/** What to write in the terminal. */
export interface OutputSpec {
  kind: OutputKind;
  /** The remembered index is built first. */
  remembers: boolean;
  lineNumbers: boolean;
  fileNames: boolean;
  colour: 'auto' | 'always' | 'never';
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
  /** For `templates`. */
  compares?: boolean;
  top?: number;
  lookupPath?: string;
  /** For `print`. */
  columns?: string[];
  /** For `histogram`, in milliseconds. Without it, a round one is chosen. */
  step?: number;
}
