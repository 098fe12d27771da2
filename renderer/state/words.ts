/** What a double click selects: also an id, an address or a dotted name. */
export const WORD = /[\p{L}\p{N}\p{M}_]+(?:[-.][\p{L}\p{N}\p{M}_]+)*/gu;
