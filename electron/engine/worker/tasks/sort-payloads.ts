import { firstWhere } from '../../base/search';
import type { Access } from '../block/access';
import { ALL_LINES } from '../block/select';
import type { OutputStyle } from '../output/style';
import type { Payload } from '../sort/run-builder';
import type { Planned } from './planned';
import { render } from './render';

export interface PayloadWish {
  style: OutputStyle;
  fileId: number;
  /** Rows change places, so each must have its own: what stands before every row, and what ends a file's open last line. */
  separator?: Uint8Array;
  terminator?: Uint8Array;
}

/** A streamed line's payload, as JSON. */
export interface LongLinePayload {
  fileId: number;
  line: number;
  offset: number;
}

/** What is written for each of some lines, which are in the order of their file. */
export function payloadsOf(planned: Planned, lines: number[], wish: PayloadWish, access: Access): Payload[] {
  const { separator, terminator, fileId } = wish;
  const placeOf = (line: number): number => firstWhere(lines.length, (at) => lines[at]! >= line);
  const plans = planned.plans.flatMap((plan) => {
    const own = lines.slice(placeOf(plan.firstLine), placeOf(plan.firstLine + plan.lines));
    return own.length > 0 ? { ...plan, kept: Uint16Array.from(own, (line) => line - plan.firstLine) } : [];
  });
  const style = separator && wish.style.kind === 'original' ? { ...wish.style, separator: '' } : wish.style;
  const rule = { ...planned.rule, query: planned.rule.query ?? '', byEntries: false };
  const input = { ...planned, rule, plans, lines: ALL_LINES, style, withRows: true };
  const { pieces, findings } = render(input, access.checkCancelled);
  access.findings.limited ||= findings.limited;
  access.findings.undecodable ||= findings.undecodable;

  return pieces.flatMap((piece): Payload[] => {
    if (!('bytes' in piece)) {
      const payload: LongLinePayload = { fileId, line: piece.firstLine, offset: piece.longLine };
      return [{ bytes: Buffer.from(JSON.stringify(payload)), isLongLine: true }];
    }
    const { buffer, byteOffset, length } = piece.bytes;
    return piece.rows!.offsets.map((offset, row, offsets) => {
      const bytes = new Uint8Array(buffer, byteOffset + offset, (offsets[row + 1] ?? length) - offset);
      if (separator) return { bytes: Buffer.concat([separator, bytes]) };
      return {
        bytes:
          terminator && piece.isOpen && row === offsets.length - 1
            ? Buffer.concat([bytes, terminator])
            : bytes,
      };
    });
  });
}
