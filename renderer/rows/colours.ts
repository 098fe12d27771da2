import { escapeRegex } from '../../shared/query/regex-syntax';
import { FOUND_TERM, type Mark, type RowEntry, type Span } from '../../shared/rows';
import type { Preferences } from '../../shared/settings';
import { spansOf } from './segments';

const TERM_COLOURS = 6;

/** Which of the palette's colours the nth term or highlight has. None for -1. */
export function colourOf(index: number): number | undefined {
  return index < 0 ? undefined : index % TERM_COLOURS;
}

export const colourOfMark = ({ term }: Mark): number | string | undefined =>
  term === FOUND_TERM ? 'found' : colourOf(term);

/** A level and a time are looked for only this near the start of a line. */
const HEAD_LENGTH = 200;
const TIME =
  /(?:\d{4}[-/.]\d\d[-/.]\d\d[T -]|\d\d\/\w{3}\/\d{4}:|\b[A-Z][a-z]{2} [ \d]\d |\b\d\d-\d\d |\b)\d\d:\d\d:\d\d(?:[.,]\d{1,9})?(?:Z| ?[+-]\d\d:?\d\d)?/;
const LEVELS =
  '(fatal|panic|emerg|crit|critical|severe|error|err)|(warning|warn)|(info|notice)|(debug|trace)';
/** In capitals anywhere; otherwise only where it is plainly a level, and not a word of the message. */
const LEVEL_PATTERNS = [
  new RegExp(`\\b(?:${LEVELS.toUpperCase()})\\b`),
  new RegExp(`(?<=\\[|\\b(?:level|lvl|severity)"?[=:] ?"?)(?:${LEVELS})\\b`, 'i'),
];
const TONES = ['error', 'warning', 'info', 'quiet'];

/** For each of `LEVELS`. */
const LEVEL_TONES = [undefined, 'quiet', 'quiet', 'info', 'warning', 'error', 'error'];

const toneOfLevel = (level = 0): string | undefined => LEVEL_TONES[level];

/** In a log, where the engine has read the stamp and the level. */
export function tonesOfEntry({ level, stamp, levelWord }: RowEntry): (Span & { tone: string })[] {
  const tone = toneOfLevel(level);
  const word = tone && levelWord && { ...levelWord, tone };
  // glog's letter is the first of its stamp.
  const time = stamp && {
    start: word && word.start === stamp.start ? word.end : stamp.start,
    end: stamp.end,
    tone: 'quiet',
  };
  return [time || [], word || []].flat().sort((a, b) => a.start - b.start);
}

/** In any other text, by its look alone. */
export function tonesOf(text: string): (Span & { tone: string })[] {
  const head = text.slice(0, HEAD_LENGTH);
  const time = TIME.exec(head);
  const level = LEVEL_PATTERNS[0]!.exec(head) ?? LEVEL_PATTERNS[1]!.exec(head);
  const found = [
    time && ([time, 'quiet'] as const),
    level && ([level, TONES[level.slice(1).findIndex(Boolean)]!] as const),
  ];
  return found
    .filter((each) => each !== null)
    .map(([match, tone]) => ({ start: match.index, end: match.index + match[0].length, tone }))
    .sort((a, b) => a.start - b.start);
}

type Highlights = Preferences['highlights'];
const patterns = new WeakMap<Highlights, RegExp>();

export function highlightsIn(
  text: string,
  from: number,
  highlights: Highlights,
): (Span & { colour?: number })[] {
  if (highlights.length === 0) return [];
  if (!patterns.has(highlights)) {
    const longestFirst = highlights.map((each) => each.text).sort((a, b) => b.length - a.length);
    patterns.set(highlights, new RegExp(longestFirst.map(escapeRegex).join('|'), 'g'));
  }
  return spansOf(text, from, patterns.get(highlights)!).map(({ start, end, match }) => ({
    start,
    end,
    colour: colourOf(highlights.find((each) => each.text === match[0])!.colour),
  }));
}
