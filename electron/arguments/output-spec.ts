export type OutputKind = 'print' | 'count' | 'countMatches' | 'info' | 'save';

/** What to write in the terminal. */
export interface OutputSpec {
  kind: OutputKind;
  lineNumbers: boolean;
  fileNames: boolean;
  marksGaps: boolean;
  /** In each file. */
  maxMatches?: number;
  /** For `save`. */
  path?: string;
  existing: 'refuse' | 'replace' | 'append';
  separator?: string;
}
