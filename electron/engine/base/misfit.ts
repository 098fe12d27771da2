import type { ValueKind } from '../../../shared/values';

/** Why some lines could not be used. With no field, they cannot be split. */
export interface MisfitCause {
  field?: string;
  /** The kind that their values are not. */
  wanted?: ValueKind;
  /** What was to be done with them. Plain numbers that are compared with a size are taken as `bytes`. */
  use?: 'compare' | 'sort' | 'aggregate' | 'bytes';
}

/** Lines that a field term, a sort or a summary has met and could not use, and the first of them. */
export interface Misfit extends MisfitCause {
  count: number;
  /** Lines that could not have matched were not looked at. */
  mayBeMore?: boolean;
  path: string;
  /** From 0. */
  line: number;
  value?: string;
}

/** As much of a value as a notice quotes. */
export const SAMPLE_LENGTH = 40;
