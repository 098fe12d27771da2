import * as code from '../field-codes';
import { byteAt } from './bytes';
import { splitCells, splitWords } from './cells';
import { splitJson } from './json';
import { forgetForms } from './json-forms';
import { lineStart } from './lines';
import { splitPairs } from './pairs';
import { Splitter } from './splitter';

/**
 * Writes a column of `count` cells for each of a splitter's fields. `ends` has the lines' terminators, and with
 * `areAll`, leaves out none of the text's. Returns whether all the cells are sure.
 */
export function splitLines(
  program: usize,
  textStart: usize,
  terminator: i32,
  ends: usize,
  count: i32,
  areAll: bool,
  out: usize,
): bool {
  const splitter = changetype<Splitter>(program);
  const kind = splitter.kind;
  let areSure = true;
  let next = textStart;
  if (kind == code.SPLIT_JSON) forgetForms((splitter.how & code.IS_AS_BEFORE) == 0);
  splitter.stride = count * code.CELL_BYTES;
  for (let line = 0; line < count; line++) {
    const terminatorAt = <usize>load<u32>(ends + 4 * line);
    const start = areAll ? next : inline.always(lineStart(textStart, terminatorAt, terminator));
    const end =
      terminatorAt - <usize>(byteAt(terminatorAt - 1) == 0x0d && terminator == 0x0a && terminatorAt > start);
    next = terminatorAt + 1;
    splitter.out = out + line * code.CELL_BYTES;
    let isSure = true;
    if (kind == code.SPLIT_JSON) isSure = inline.always(splitJson(splitter, start, end));
    else if (kind == code.SPLIT_CELLS) isSure = inline.always(splitCells(splitter, start, end));
    else if (kind == code.SPLIT_PAIRS) isSure = splitPairs(splitter, start, end);
    else splitWords(splitter, start, end);
    areSure = areSure && isSure;
  }
  return areSure;
}
