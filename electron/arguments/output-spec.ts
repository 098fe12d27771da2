export type OutputKind = 'print' | 'count' | 'countMatches' | 'info';

/** What to write in the terminal. */
export interface OutputSpec {
  kind: OutputKind;
  lineNumbers: boolean;
  fileNames: boolean;
  /** In each file. */
  maxMatches?: number;
}
