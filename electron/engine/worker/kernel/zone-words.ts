import { isZoneName } from '../../../../shared/time/zone';
import { ZONE_FIRST_NAMED, ZONE_NONE, ZONE_UNKNOWN } from './stamp-codes';

/** In hours. */
const ABBREVIATIONS: Record<string, number> = {
  ...{
    UTC: 0,
    UT: 0,
    GMT: 0,
    Z: 0,
    WET: 0,
    WEST: 1,
    BST: 1,
    CET: 1,
    CEST: 2,
    MET: 1,
    MEST: 2,
    MEZ: 1,
    MESZ: 2,
  },
  ...{
    EET: 2,
    EEST: 3,
    MSK: 3,
    WAT: 1,
    CAT: 2,
    SAST: 2,
    EAT: 3,
    IDT: 3,
    TRT: 3,
    PKT: 5,
    NPT: 5.75,
    ICT: 7,
    WIB: 7,
  },
  ...{ HKT: 8, SGT: 8, MYT: 8, PHT: 8, AWST: 8, JST: 9, KST: 9, ACST: 9.5, ACDT: 10.5, AEST: 10, AEDT: 11 },
  ...{
    NZST: 12,
    NZDT: 13,
    HST: -10,
    AKST: -9,
    AKDT: -8,
    PST: -8,
    PDT: -7,
    MST: -7,
    MDT: -6,
    CDT: -5,
    EST: -5,
  },
  ...{ EDT: -4, ADT: -3, NST: -3.5, NDT: -2.5, BRT: -3, BRST: -2, ART: -3 },
};
/** Each is in wide use for zones many hours apart, so it is passed over. */
export const UNCLEAR_ZONES = ['CST', 'IST', 'AST', 'GST'];

/** The names that this thread has met. A code is good on its thread alone. */
const names: string[] = [];

export function zoneCodeOf(word: string): number {
  if (Object.hasOwn(ABBREVIATIONS, word)) return 60 * ABBREVIATIONS[word]!;
  if (UNCLEAR_ZONES.includes(word)) return ZONE_NONE;
  if (
    !names.includes(word) &&
    !(/^[A-Z][a-z]+\/[A-Z]|^US\//.test(word) && isZoneName(word) && names.push(word))
  )
    return ZONE_UNKNOWN;
  return ZONE_FIRST_NAMED + names.indexOf(word);
}

export function zoneNameOf(code: number): string {
  return names[code - ZONE_FIRST_NAMED]!;
}
