import { byteAt, isDigit } from './bytes';

export let number = 0;

/** Leaves one to `most` digits in `number`. Returns where it ends, or 0. */
export function readNumber(from: usize, least: usize, most: usize): usize {
  let at = from;
  let value = 0;
  for (; at - from < most && isDigit(byteAt(at)); at++) value = value * 10 + <i32>byteAt(at) - 0x30;
  number = value;
  return at - from >= least ? at : 0;
}
