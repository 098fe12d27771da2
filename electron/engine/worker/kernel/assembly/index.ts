// Every range is a pair of addresses, `end` exclusive. Loops may read, but never act on, up to 128 bytes
// past `end`; `allocate` leaves that room.

export { survey, surveyFlags, surveyWide } from './survey';
export { findUnit, lineStart, listLineEnds } from './lines';
export { findLiteral, selectLiteral } from './literal';
export { findKeyword, keywordEnd, selectKeywords } from './keywords';
export { codePageToUtf8, utf16ToUtf8, utf32ToUtf8 } from './transcode';
export { stripEscapes } from './escapes';
export { areQuotesPaired, listOpenLines } from './quotes';
export { splitLines } from './columns';
export { addValueWord, measureCells } from './measures';
export { compareMeasures, compareTexts } from './compare';
export { addMeasures, countBuckets, groupCells, lengthOfCells, numberCells, rehashGroups } from './groups';
export { maskCells } from './skeletons';
export { addFacts, afterStamp, listLineCells } from './entry-facts';
export { addLevelWord } from './level';
export { readStamps } from './stamps';
export { listStamps, sumStamps } from './stamp-sums';
export { bitOf, fillSignature, mergeSignature, sign, spreadPlane, symbolOf, toSymbols } from './signature';

const OVERREAD_BYTES: usize = 128;

export function allocate(bytes: usize): usize {
  return heap.alloc(bytes + OVERREAD_BYTES);
}

export function release(address: usize): void {
  heap.free(address);
}
