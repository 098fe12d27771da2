import type { Query } from '../../../../shared/query/query';
import { attempt } from '../../base/attempt';
import { readRange } from '../../base/read';
import { Sample } from '../match/anchors';
import { Matcher } from '../match/matcher';
import type { Access } from './access';

/** A query as JSON: cheap to send with every task, and its own cache key. */
export type QueryKey = string;

const KEPT_MATCHERS = 4;
const SAMPLES = 16;
const SAMPLE_BYTES = 2048;
/** Samples stay this near the start, so that a cold disk does not have to seek for them. */
const SAMPLED_BYTES = 4 * 1024 * 1024;

const matchers = new Map<QueryKey, Matcher>();
let lastFields: { scheme?: unknown; context?: unknown; key: string } = { key: '' };
let lastSample: { readingId: number; sample: Sample } | undefined;

function sampleOf({ handle, snapshot }: Access): Sample {
  if (lastSample?.readingId === snapshot.readingId) return lastSample.sample;
  const size = Math.min(snapshot.size, SAMPLED_BYTES);
  const step = Math.max(SAMPLE_BYTES, Math.ceil(size / SAMPLES));
  const pieces: Buffer[] = [];
  // The sample only helps speed, so a place that cannot be read must not fail the search.
  attempt(() => {
    for (let at = 0; at < size; at += step)
      pieces.push(readRange(handle, at, Math.min(size, at + SAMPLE_BYTES)));
  });
  lastSample = { readingId: snapshot.readingId, sample: new Sample(Buffer.concat(pieces)) };
  return lastSample.sample;
}

export function matcherFor(
  query: QueryKey,
  access: Access,
  scheme = access.scheme,
  context = access.times?.context,
): Matcher {
  if (scheme && (scheme !== lastFields.scheme || context !== lastFields.context))
    lastFields = { scheme, context, key: JSON.stringify([scheme, context]) };
  const key = scheme ? lastFields.key + query : query;
  const matcher =
    matchers.get(key) ?? new Matcher(JSON.parse(query) as Query, sampleOf(access), scheme, context);
  matcher.options.findings = access.findings;
  matcher.options.line = matcher.options.misfits = undefined;
  matchers.delete(key);
  matchers.set(key, matcher);
  for (const [oldKey, old] of matchers) {
    if (matchers.size <= KEPT_MATCHERS) break;
    old.dispose();
    matchers.delete(oldKey);
  }
  return matcher;
}
