/** What a file's name says of its format. */
export interface NameHint {
  delimiter?: string;
  /** The ending has other uses, so the lines have to bear it out. */
  isLoose?: boolean;
  isJson?: boolean;
}

const HINTS: Record<string, NameHint> = {
  csv: { delimiter: ',' },
  tsv: { delimiter: '\t' },
  tab: { delimiter: '\t', isLoose: true },
  psv: { delimiter: '|' },
  jsonl: { isJson: true },
  ndjson: { isJson: true },
  json: { isJson: true, isLoose: true },
};
/** After the ending may come a number or a date, another ending, and that of an archive: `a.csv-20260314.old.gz`. */
const ENDING =
  /\.(csv|tsv|tab|psv|jsonl|ndjson|json)(?:[._-]\d[\dT_.:-]{0,30})?(?:\.\w{1,4})?(?:\.(?:gz|zst|bz2|xz|zip))?~?$/i;

export function hintIn(path: string): NameHint {
  return HINTS[ENDING.exec(path)?.[1]!.toLowerCase() ?? ''] ?? {};
}
