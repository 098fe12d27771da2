import { HeaderFields, type Kind, type Stop } from './header-fields';
import { isOutcome, SLOT } from './words';

// Where a skeleton's header ends. Unlike `_message`, which goes by a sample, this is learnt from the set of a log's
// skeletons, so the order of its lines cannot change it. Only which files of a set learn together goes by samples.

/** Of more skeletons than this, evenly spaced ones in the order of their text speak for all. */
const VOTERS = 1000;
const MOST_STOPS = 8;
const MOST_WORDS = { level: 5, group: 1, name: 3, divider: 2, source: 0 };
/** The places at which a column of numbers may end a header, the furthest first. */
const NUMBER_PLACES = [8, 7, 6, 5, 4, 3, 2];
const AGREEING = { usual: 0.9, number: 0.98 };
/** What is nearly the same on every line may as well be the start of the message, and does no harm there. */
const LEAST_VARIANTS = 4;
/** So many different first words after a column of numbers show that the messages start there. */
const LEAST_OPENINGS = 8;

/** A header that says what happened on this share of the lines is no header. */
const TELLING = 0.2;
/** As in `job 7 -`. */
const PHRASE = new RegExp(`[A-Za-z] ${SLOT} `);

type Found = NonNullable<ReturnType<HeaderFields['find']>> & { cut: string; rest: string };

function foundIn(skeletons: HeaderFields[], stop: Stop): Found[] {
  return skeletons.flatMap((fields) => {
    const found = fields.find(stop);
    const { skeleton, end } = fields;
    return found
      ? { ...found, cut: skeleton.slice(end, found.field.end), rest: skeleton.slice(found.field.end) }
      : [];
  });
}

function commonest(numbers: number[]): number {
  const counts = new Map<number, number>();
  for (const number of numbers) counts.set(number, (counts.get(number) ?? 0) + 1);
  return Math.max(0, ...counts.values());
}

const varies = (found: Found[]): boolean => new Set(found.map(({ cut }) => cut)).size >= LEAST_VARIANTS;

/** If nearly all the skeletons go on to such a field; with how far on it is. */
function tryStop(
  skeletons: HeaderFields[],
  { kind, words: most }: Stop,
): (Stop & { distance: number }) | undefined {
  const found = foundIn(skeletons, { kind, words: most });
  const share = (test: (each: Found) => unknown): number => found.filter(test).length / skeletons.length;
  const isNext = share(({ words }) => words === 0) >= AGREEING.usual;
  const inOnePlace = Math.max(
    commonest(found.map(({ words }) => words)),
    commonest(found.map(({ distance }) => distance)),
  );
  const isPlain = isNext && (kind !== 'name' || share(({ field }) => field.hasWords) === 0);
  const isSure = share(() => true) >= AGREEING.usual && share(({ field }) => field.isSure) >= 1 / 3;
  const isLikely =
    inOnePlace >= AGREEING.usual * skeletons.length &&
    varies(found) &&
    share(({ cut, words }) => words > 1 || (words > 0 && PHRASE.test(cut))) <= TELLING &&
    share(({ rest }) => /\p{L} \S/u.test(rest)) >= 1 / 3;
  const tells = ({ cut, field }: Found): unknown =>
    kind !== 'level' && !field.isSure && cut.match(/[\w.]+/g)?.some(isOutcome);
  if ((!isPlain && !isSure && !isLikely) || share(tells) > TELLING) return undefined;
  const distance = found.reduce((sum, each) => sum + each.distance, 0) / found.length;
  return { kind, words: isNext && (kind !== 'name' || distance < 0.5) ? 0 : most, distance };
}

function tryNumbers(skeletons: HeaderFields[]): Stop | undefined {
  return NUMBER_PLACES.map((words): Stop => ({ kind: 'number', words })).find((stop) => {
    const found = foundIn(skeletons, stop);
    const openings = new Set(found.map(({ rest }) => /^\p{L}*/u.exec(rest)![0]));
    return (
      found.length >= AGREEING.number * skeletons.length && varies(found) && openings.size >= LEAST_OPENINGS
    );
  });
}

/** Only a level may follow a name, and a name or a source follows a level at once. */
function mayFollow(stops: Stop[]): Stop[] {
  const has = (kind: Kind): boolean => stops.some((stop) => stop.kind === kind);
  const next = (kind: keyof typeof MOST_WORDS, isAtOnce = false): Stop => ({
    kind,
    words: isAtOnce ? 0 : MOST_WORDS[kind],
  });
  return [
    ...(has('level') ? [] : [next('level', has('name'))]),
    ...(has('name') ? [] : [next('group'), next('name', has('level')), next('divider')]),
    ...(stops.at(-1)?.kind === 'level' ? [next('source')] : []),
  ];
}

export function learnHeader(texts: string[]): Stop[] {
  const stride = Math.ceil(texts.length / VOTERS);
  const skeletons = texts.toSorted().flatMap((text, at) => (at % stride === 0 ? new HeaderFields(text) : []));
  const stops: Stop[] = [];
  while (stops.length < MOST_STOPS && skeletons.length > 0) {
    const [next] = mayFollow(stops)
      .flatMap((stop) => tryStop(skeletons, stop) ?? [])
      .sort((a, b) => a.distance - b.distance);
    const stop = next ?? (stops.length === 0 ? tryNumbers(skeletons) : undefined);
    if (!stop) break;
    stops.push({ kind: stop.kind, words: stop.words });
    for (const fields of skeletons) fields.pass(stop);
  }
  return stops;
}

/** Where the message starts. */
export function headerEndOf(skeleton: string, stops: Stop[]): number {
  const fields = new HeaderFields(skeleton);
  for (const stop of stops) fields.pass(stop);
  fields.passSureFields();
  return fields.end;
}
