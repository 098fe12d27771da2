// Tests a column. Each writes a verdict (u8) for each cell; `accepted` has a bit for each outcome that passes.
import * as code from '../field-codes';
import { byteAt, lower } from './bytes';
import { endOfCell, startOfCell } from './splitter';

/** Only of the cells of one kind. Those from `from` to `last` are equal. */
export function compareMeasures(
  amounts: usize,
  kinds: usize,
  count: i32,
  kind: u32,
  from: f64,
  last: f64,
  accepted: i32,
  verdicts: usize,
): void {
  for (let index = 0; index < count; index++) {
    const amount = load<f64>(amounts + 8 * index);
    if (byteAt(kinds + index) == kind)
      store<u8>(verdicts + index, (accepted >> (<i32>(amount >= from) + <i32>(amount > last))) & 1);
  }
}

/** How many bytes agree, up to `most`. */
function lengthAlike(text: usize, wanted: usize, most: usize, folds: bool): usize {
  let at: usize = 0;
  while (at < most && (folds ? lower(byteAt(text + at)) : byteAt(text + at)) == byteAt(wanted + at)) at++;
  return at;
}

function contains(start: usize, end: usize, wanted: usize, length: usize, folds: bool): i32 {
  let bytes: u32 = 0;
  for (let at = start; at < end; at++) {
    bytes |= byteAt(at);
    if (at + length <= end && inline.always(lengthAlike(at, wanted, length, folds)) == length)
      return code.PASSES;
  }
  return length == 0 ? code.PASSES : folds && bytes >= 0x80 ? code.UNDECIDED : code.FAILS;
}

/** With text that is ASCII, and in lower case if it `folds`. Some other letters fold to those, and are left undecided. */
export function compareTexts(
  cells: usize,
  count: i32,
  wanted: usize,
  length: usize,
  folds: bool,
  accepted: i32,
  verdicts: usize,
): void {
  for (let index = 0; index < count; index++) {
    const start = startOfCell(cells, index);
    const end = endOfCell(cells, index);
    let verdict: i32;
    if (start < <usize>code.FIRST_ADDRESS)
      verdict = start == code.CELL_BUILT_IN ? code.UNDECIDED : code.FAILS;
    else if (accepted == code.CONTAINS) verdict = contains(start, end, wanted, length, folds);
    else {
      const most = min(length, end - start);
      const alike = inline.always(lengthAlike(start, wanted, most, folds));
      const byte = byteAt(start + alike);
      const difference =
        alike < most
          ? <i32>((folds ? lower(byte) : byte) - byteAt(wanted + alike))
          : <i32>(end - start - length);
      const outcome = difference < 0 ? code.LESS : difference > 0 ? code.GREATER : code.EQUAL;
      verdict = alike < most && byte >= 0x80 && folds ? code.UNDECIDED : <i32>((accepted & outcome) != 0);
    }
    store<u8>(verdicts + index, verdict);
  }
}
