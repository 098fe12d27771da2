// The steps on either side of masking: finding the entries' lines, and adding up what is known of each skeleton.
import { CELL_BYTES } from '../field-codes';
import * as code from '../skeleton-codes';
import { byteAt, DOT } from './bytes';
import { endOfCell, startOfCell } from './splitter';
import { RECORD_BYTES } from '../stamp-codes';

/** A bit for each of `"'),:`, and for `]` and `|` less 64. */
const CLOSERS: u64 = 0x0400128400000000;
const HIGH_CLOSERS: u64 = 0x1000000020000000;

function closesStamp(byte: u32): bool {
  return <bool>((select(CLOSERS, HIGH_CLOSERS, byte < 64) >> byte) & 1) && byte < 128;
}

/** A blank, `!` or a full stop; or a closing sign. */
function endsLine(byte: u32): bool {
  return byte <= 0x21 || byte == DOT || inline.always(closesStamp(byte));
}

/** Past a line's stamp, which ends `stampEnd` bytes in, and the signs that close it. A line that ends so counts whole. */
export function afterStamp(start: usize, end: usize, stampEnd: usize): usize {
  let at = start + stampEnd;
  while (stampEnd && at < end && inline.always(closesStamp(byteAt(at)))) at++;
  let rest = at;
  while (rest < end && inline.always(endsLine(byteAt(rest)))) rest++;
  return rest < end ? at : start;
}

/** Writes a cell for each of some lines, and one for what follows its stamp. Without `records`, that is all of it. */
export function listLineCells(
  textStart: usize,
  ends: usize,
  allowsCrlf: bool,
  records: usize,
  ordinals: usize,
  count: i32,
  lines: usize,
  rests: usize,
): void {
  for (let index = 0; index < count; index++) {
    const line = load<u32>(ordinals + 4 * index);
    const start = line ? <usize>load<u32>(ends + 4 * line - 4) + 1 : textStart;
    let end = <usize>load<u32>(ends + 4 * line);
    end -= <usize>(allowsCrlf && end > start && byteAt(end - 1) == 0x0d);
    const stampEnd = records ? <usize>load<u16>(records + RECORD_BYTES * line, 14) : 0;
    store<u32>(lines + CELL_BYTES * index, start);
    store<u32>(lines + CELL_BYTES * index, end, 4);
    store<u32>(rests + CELL_BYTES * index, inline.always(afterStamp(start, end, stampEnd)));
    store<u32>(rests + CELL_BYTES * index, end, 4);
  }
}

function precedes(lines: usize, first: i32, second: i32): bool {
  let a = startOfCell(lines, first);
  let b = startOfCell(lines, second);
  for (; a < endOfCell(lines, first) && b < endOfCell(lines, second); a++, b++)
    if (byteAt(a) != byteAt(b)) return byteAt(a) < byteAt(b);
  return b < endOfCell(lines, second);
}

function countIn(fact: usize): void {
  store<f64>(fact, load<f64>(fact) + 1);
}

/**
 * Adds entries to the facts of their skeletons, which have room for so many `bars`. Lists the skeletons that get an
 * example over their own `numbers`, and returns how many those are.
 */
export function addFacts(
  numbers: usize,
  times: usize,
  levels: usize,
  lines: usize,
  count: i32,
  from: f64,
  to: f64,
  plotFrom: f64,
  plotTo: f64,
  bars: i32,
  out: usize,
): i32 {
  let listed = 0;
  const barsPerTime = <f64>bars / (plotTo - plotFrom);
  for (let index = 0; index < count; index++) {
    const number = load<i32>(numbers + 4 * index);
    const facts = out + 8 * (code.FACT_BARS + bars) * number;
    const level = <f64>byteAt(levels + index);
    let time = load<f64>(times + 8 * index);
    countIn(facts + 8 * code.FACT_COUNT);
    if (level > load<f64>(facts, 8 * code.FACT_LEVEL)) store<f64>(facts, level, 8 * code.FACT_LEVEL);
    if (isNaN(time)) time = Infinity;
    else {
      if (time >= load<f64>(facts, 8 * code.FACT_LAST)) store<f64>(facts, time, 8 * code.FACT_LAST);
      countIn(facts + 8 * (time >= from && time < to ? code.FACT_INSIDE : code.FACT_OUTSIDE));
      if (time >= plotFrom && time < plotTo)
        countIn(facts + 8 * (code.FACT_BARS + min(bars - 1, <i32>((time - plotFrom) * barsPerTime))));
    }
    const first = load<f64>(facts, 8 * code.FACT_FIRST);
    if (time > first) continue;
    const rival = <i32>load<f64>(facts, 8 * code.FACT_EXAMPLE) - 1;
    if (rival < 0) store<i32>(numbers + 4 * listed++, number);
    else if (time == first && !precedes(lines, index, rival)) continue;
    store<f64>(facts, time, 8 * code.FACT_FIRST);
    store<f64>(facts, <f64>(index + 1), 8 * code.FACT_EXAMPLE);
  }
  return listed;
}
