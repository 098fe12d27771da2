type Parts = Record<string, unknown>;

const hasParts = (value: unknown): value is Parts =>
  Array.isArray(value) || (value instanceof Object && Object.getPrototypeOf(value) === Object.prototype);

/** `now`, with each part that equals its part of `before` being that very one, so that it is not drawn again. */
export function keepEqual<T>(before: unknown, now: T): T {
  if (!hasParts(before) || !hasParts(now) || Array.isArray(before) !== Array.isArray(now)) return now;
  const names = Object.keys(now);
  const kept = (Array.isArray(now) ? [] : {}) as Parts;
  let isEqual = names.length === Object.keys(before).length;
  for (const name of names) {
    kept[name] = keepEqual(before[name], now[name]);
    isEqual &&= name in before && Object.is(kept[name], before[name]);
  }
  return (isEqual ? before : kept) as T;
}
