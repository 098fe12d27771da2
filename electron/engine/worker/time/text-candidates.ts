import { levelNamed } from '../../../../shared/time/levels';
import { MAX_STAMP_OFFSET, OPENER_CAPITALS } from '../kernel/stamp-codes';
import { Ballot, vote, type Candidate } from './ballot';
import { ANCHORS, extrasIn, NO_ZONE, sightingsIn, type Sighting } from './layouts';
import { stampLengths } from './records';
import { LINE_START, type Place } from './rule';

// Stamps that stand near the start of a line of text.

const LOOKED_AT = MAX_STAMP_OFFSET + 64;
const PRIORITY = /^<\d{1,3}>(?:1 )?/;
const EPOCH =
  /(?<![^ \t[(|,;#])(?:[12]\d{9}(\.\d{3,9})?|[12]\d{12}|[12]\d{15})(?![\d.]|[a-z-]| (?:bytes|B)\b)/g;
/** Before a stamp: what may be the line's own, in a layout that is not known; and the words of a sentence. */
const OTHER_STAMP = /\d:\d\d|\d[時时h]\d|\d\/\d\d?\/\d\d|\d{4}[-_ ]\d\d[-_ ]\d|\d{10}/;
const PROSE = /[A-Za-z]{2} [a-z]{2,}:? $/;
const MOST_CANDIDATES = 8;
/** A bracket marks a stamp well enough to allow for a longer list of addresses, or a name with spaces. */
const BRACKET_SLACK = 6;

const dividerFor = (anchor: string): string => (/[,|;\t]/.test(anchor) ? anchor : ' ');

/** What tells a line with a stamp from one of a stack trace that has a date at the same place. */
function openerOf(prefixes: string[]): string | undefined {
  const [first] = prefixes[0]!;
  if (/(?!\w)[ -~]/.test(first!) && prefixes.every((prefix) => prefix[0] === first)) return first;
  const levelled = prefixes.filter((prefix) => levelNamed(/^[A-Z]*/.exec(prefix)![0]));
  return levelled.length >= 0.7 * prefixes.length ? String.fromCharCode(OPENER_CAPITALS) : undefined;
}

class TextBallot extends Ballot {
  readonly prefixes: string[] = [];

  get place(): Place {
    const anchor = this.prefixes[0]!.slice(-1);
    if (!anchor) return LINE_START;
    const divider = dividerFor(anchor);
    const counts = this.prefixes
      .map((prefix) => prefix.split(divider === ' ' ? / +/ : divider).length - 1)
      .sort((a, b) => a - b);
    // The rarest may be stamps within messages.
    const trim = Math.floor(counts.length / 50);
    const most = counts.at(-1 - trim)!;
    return {
      kind: 'text',
      anchor,
      divider,
      least: counts[trim]!,
      most: most + (anchor === '[' && most > 0 ? BRACKET_SLACK : 0),
      opener: openerOf(this.prefixes),
    };
  }
}

/** Detection sees the user's format as it would one of its own. */
export function sightingsOf(format: string, text: string): Sighting[] {
  const starts = [
    0,
    ...[...text].flatMap((character, at) =>
      ANCHORS.includes(character) && text[at + 1] !== ' ' ? at + 1 : [],
    ),
  ];
  const lengths = stampLengths(
    format,
    starts.map((start) => text.slice(start)),
  );
  const mayHaveZone = /%[STfM]$/.test(format) && !/%[zZ]/.test(format);
  return starts.flatMap((start, at) => {
    const rest = Buffer.from(text.slice(start)).toString('utf8', lengths[at]);
    const extras = mayHaveZone ? extrasIn(rest).filter((extra) => extra === '%Z' || extra === NO_ZONE) : [];
    return lengths[at] ? { start, formats: [format], extras, hasClock: true } : [];
  });
}

function epochsIn(text: string): (Sighting & { hasFraction: boolean })[] {
  return [...text.matchAll(EPOCH)].slice(0, 2).map(({ index: start, 1: fraction }) => ({
    start,
    formats: ['%s'],
    extras: [],
    hasClock: true,
    hasFraction: fraction !== undefined,
  }));
}

/** The more its place looks like a message, the more of the lines have to have the stamp. */
function leastShareFor({ prefixes, first }: TextBallot, isBareNumber: boolean): number {
  const [prefix = ''] = prefixes;
  const mostly = (pattern: RegExp): boolean =>
    prefixes.filter((each) => pattern.test(each)).length > prefixes.length / 2;
  if (isBareNumber && /^[[#]$/.test(prefix)) return 0.3;
  if (isBareNumber || !first.hasClock) return 0.8;
  if (mostly(OTHER_STAMP) || mostly(PROSE)) return 0.6;
  if (/^%\w%\w%\w ?%H%M%S$/.test(first.formats[0]!) && prefixes.length > 2) return 0.3;
  if (/^\s/.test(prefix)) return 0.5;
  const isFixed =
    prefixes.every((other) => other === prefix) && (prefixes.length > 2 || /^\W?$/.test(prefix));
  return !isFixed ? 0.2 : prefix.length > 1 ? 0.05 : 0.01;
}

function candidateOf(ballot: TextBallot, isGiven: boolean): Candidate {
  const { prefixes, first, place } = ballot;
  const [prefix = ''] = prefixes;
  const isEpoch = first.formats[0] === '%s' && !isGiven;
  const isDressed = 'hasFraction' in first && first.hasFraction === true && /^$|\[$|audit\($/.test(prefix);
  const length = prefixes.reduce((sum, each) => sum + each.length, 0) / prefixes.length;
  return {
    layouts: ballot.layoutsAt(place),
    // The outer stamp wins; but one among pairs, a date alone or a bare number, only if there is nothing better.
    rank:
      length +
      (/\w=/.test(prefix) && !isDressed ? 2000 : 0) +
      (first.hasClock ? 0 : 3000) +
      (isEpoch && length > 2 && !isDressed ? 2500 : 0),
    leastShare: isGiven ? 0 : leastShareFor(ballot, isEpoch && !isDressed),
    mustBe: !isEpoch ? undefined : isDressed ? 'plausible' : 'steady',
  };
}

/** With `word`, only at that one among those that white space parts, counted from 0. */
export function textCandidates(lines: string[], format?: string, word?: number): Candidate[] {
  const ballots = new Map<string, TextBallot>();
  const seen = new Map<string, Sighting[]>();
  for (const line of lines) {
    const text = line.slice(0, LOOKED_AT).replace(PRIORITY, '');
    // Lines that differ only in their digits look the same to a pattern, but for the start of a year, an epoch or an offset.
    const shape = text.slice(0, 80).replace(/(?<! [+-]\d)\B\d/g, '0');
    if (!seen.has(shape))
      seen.set(
        shape,
        !/\d\d/.test(text)
          ? []
          : format
            ? sightingsOf(format, text)
            : [...sightingsIn(text), ...epochsIn(text)],
      );
    for (const sighting of seen.get(shape)!) {
      const prefix = text.slice(0, sighting.start);
      if (Buffer.byteLength(prefix) >= MAX_STAMP_OFFSET || /\{\s*"/.test(prefix)) continue;
      if (word !== undefined && (prefix.match(/\S\s+/g)?.length ?? 0) !== word) continue;
      // A date with a clock time anywhere near is not midnight, and an id that follows its name is no time.
      if (
        !sighting.hasClock &&
        (/\d[:.]\d\d[:.]\d\d|\d:\d\d/.test(text.slice(8, 48)) ||
          !sighting.formats[0]!.includes('%Y') ||
          /^\d{8}/.test(text))
      )
        continue;
      if (sighting.formats[0] === '%s' && !format && /^[a-z]+ $|\b(id|order|number|no)\W+$/i.test(prefix))
        continue;
      const key =
        sighting.formats[0] === '%s'
          ? `${prefix.slice(-1)}${prefix.split(/[ \t,|;]+/).length}`
          : prefix.slice(-1);
      vote(ballots, key, sighting, () => new TextBallot(sighting)).prefixes.push(prefix);
    }
  }
  return [...ballots.values()]
    .sort((a, b) => b.votes - a.votes)
    .slice(0, MOST_CANDIDATES)
    .map((ballot) => candidateOf(ballot, format !== undefined || word !== undefined));
}
