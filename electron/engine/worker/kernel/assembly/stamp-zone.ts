// Reads the zone that a stamp names. Each function returns where that ends, or its start if there is none.
import * as code from '../stamp-codes';
import { byteAt, COLON, DOT, isBlank, isDigit, isLetter, MINUS, PLUS } from './bytes';
import { number, readNumber } from './digits';
import { zoneOfWord } from './host';

/** Of the last stamp that was read. */
export let stampZone: i32 = 0;
/** The word after that stamp was tried as a zone, and was none. */
export let lookedAhead = false;

export function setZone(zone: i32): void {
  stampZone = zone;
  lookedAhead = false;
}

/** `+02`, `+0200` or `+02:00`. */
function readOffset(from: usize, leastDigits: usize): usize {
  const sign = byteAt(from);
  if (sign != PLUS && sign != MINUS) return from;
  // Db2 writes it after the microseconds, as three digits of minutes.
  const afterThree = byteAt(from - 7) == DOT ? readNumber(from + 1, 3, 4) : 0;
  if (afterThree == from + 4 && number % 15 == 0 && number <= 840) {
    stampZone = sign == MINUS ? -number : number;
    return afterThree;
  }
  let at = readNumber(from + 1, leastDigits, 2);
  if (!at || number > 14) return from;
  let minutes = number * 60;
  const afterMinutes = readNumber(at + <usize>(byteAt(at) == COLON), 2, 2);
  // PostgreSQL may go on with a colon and an address.
  const isAddress =
    afterMinutes == at + 3 && isDigit(byteAt(afterMinutes + <usize>(byteAt(afterMinutes) == DOT)));
  if (afterMinutes && !isAddress) {
    if (number % 15 != 0 || number > 45) return from;
    minutes += number;
    at = afterMinutes;
  } else if (byteAt(at) == MINUS || byteAt(at) == DOT || isLetter(byteAt(at))) return from;
  if (isDigit(byteAt(at))) return from;
  stampZone = sign == MINUS ? -minutes : minutes;
  return at;
}

export function readAnyOffset(at: usize): usize {
  if ((byteAt(at) | 0x20) != 0x7a || isLetter(byteAt(at + 1))) return readOffset(at, 2);
  stampZone = 0;
  return at + 1;
}

let knownWord: u64 = 0;
let zoneOfKnownWord = 0;

function readZoneWord(from: usize): usize {
  let at = from;
  let hash: u64 = 0;
  for (let isName = false; ; at++) {
    const byte = byteAt(at);
    if (byte == 0x2f) isName = true;
    else if (!isLetter(byte) && !(isName && (byte == 0x5f || byte == MINUS))) break;
    hash = hash * 131 + byte;
  }
  if (at == from) return from;
  if (hash != knownWord) zoneOfKnownWord = zoneOfWord(from, at);
  knownWord = hash;
  if (zoneOfKnownWord == code.ZONE_UNKNOWN) return from;
  stampZone = zoneOfKnownWord;
  return zoneOfKnownWord == 0 ? readOffset(at, 1) : at;
}

/** An offset or a name, perhaps after a space. Go writes both, and then the offset counts. */
export function readAnyZone(from: usize): usize {
  const start = from + <usize>isBlank(byteAt(from));
  const opens = <usize>(byteAt(start) == 0x28);
  let at = readAnyOffset(start + opens);
  if (at == start + opens) at = readZoneWord(at);
  if (opens && at > start + 1 && byteAt(at) == 0x29) at++;
  else if (opens) {
    at = start;
    stampZone = code.ZONE_NONE;
  }
  lookedAhead = at == start;
  return at == start ? from : at;
}
