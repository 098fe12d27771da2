import * as code from '../stamp-codes';

const DAY: f64 = 86_400_000;
const KIND = 0xffff | (code.LACKS_YEAR << 24);
const counts = memory.data(32, 16);

function hasStamp(record: usize): bool {
  return (load<u8>(record, 11) & code.HAS_STAMP) != 0;
}

/**
 * Sums up the records of a log's lines. Returns false, unless at least three have stamps, all in one zone, all with or
 * without a year, and all within a day: then none is astray, and one shift turns them all into times.
 */
export function sumStamps(records: usize, count: i32, out: usize): bool {
  const end = records + count * code.RECORD_BYTES;
  let first = records;
  let last = end - code.RECORD_BYTES;
  while (first < end && !hasStamp(first)) first += code.RECORD_BYTES;
  if (first == end) return false;
  while (!hasStamp(last)) last -= code.RECORD_BYTES;
  const kind = load<u32>(first, 8);
  let differences: u32 = 0;
  let stamps = 0;
  let swapped = 0;
  let earliest = Infinity;
  let latest = -Infinity;
  memory.fill(counts, 0, 32);
  for (let record = records; record < end; record += code.RECORD_BYTES) {
    const facts = load<u32>(record, 8);
    if (!(facts & (code.HAS_STAMP << 24))) {
      swapped += <i32>((facts & (code.IS_SWAPPED << 24)) != 0);
      continue;
    }
    const counter = counts + 4 * ((facts >> 16) & 7);
    store<u32>(counter, load<u32>(counter) + 1);
    differences |= facts ^ kind;
    stamps++;
    if (record == first || record == last) continue;
    const time = load<f64>(record);
    if (time < earliest) earliest = time;
    if (time > latest) latest = time;
  }
  const low = min(earliest, min(load<f64>(first), load<f64>(last)));
  const high = max(latest, max(load<f64>(first), load<f64>(last)));
  if (stamps < 3 || differences & KIND || high - low > DAY) return false;
  store<f64>(out, <f64>((first - records) / code.RECORD_BYTES), 8 * code.SUM_FIRST_LINE);
  store<f64>(out, <f64>((last - records) / code.RECORD_BYTES), 8 * code.SUM_LAST_LINE);
  store<f64>(out, <f64>stamps, 8 * code.SUM_STAMPS);
  store<f64>(out, earliest, 8 * code.SUM_EARLIEST);
  store<f64>(out, latest, 8 * code.SUM_LATEST);
  store<f64>(out, <f64>swapped, 8 * code.SUM_SWAPPED);
  for (let level = 0; level < 7; level++)
    store<f64>(out + 8 * level, <f64>load<u32>(counts + 4 * level), 8 * code.SUM_LEVELS);
  return true;
}

/** For the lines that have a stamp: their places (u32), their times once shifted, and their levels (u8). */
export function listStamps(
  records: usize,
  count: i32,
  shift: f64,
  starts: usize,
  times: usize,
  levels: usize,
): void {
  for (let line = 0, entry = 0; line < count; line++) {
    const record = records + line * code.RECORD_BYTES;
    store<u32>(starts + 4 * entry, line);
    store<f64>(times + 8 * entry, load<f64>(record) + shift);
    store<u8>(levels + entry, load<u8>(record, 10));
    entry += <i32>hasStamp(record);
  }
}
