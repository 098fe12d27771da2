import type { ReactElement } from 'react';
import type { LineRange } from '../../shared/view-spec';
import { Labelled } from '../ui/Form';

type TypedRange = Record<keyof LineRange, string>;

export const NO_RANGE: TypedRange = { from: '', to: '' };

export function readRange(typed: TypedRange): { range?: LineRange; problem?: string } {
  const ends = [typed.from, typed.to].map((end) => end.replace(/[\s,_]/g, ''));
  if (!ends.every((end) => /^(-?[1-9]\d{0,14})?$/.test(end)))
    return { problem: 'Give line numbers from 1; -1 is the last line.' };
  const [from, to] = ends.map((end) => (end ? Number(end) : undefined));
  if (from && to && from * to > 0 && from > to) return { problem: 'The range ends before it starts.' };
  return { range: from || to ? { from, to } : undefined };
}

export function RangeFields({
  typed,
  onChange,
}: {
  typed: TypedRange;
  onChange: (typed: TypedRange) => void;
}): ReactElement {
  return (
    <div className="inline">
      <Labelled label="From line">
        <input
          className="field"
          placeholder="The first"
          value={typed.from}
          onChange={(event) => onChange({ ...typed, from: event.target.value })}
        />
      </Labelled>
      <Labelled label="To line">
        <input
          className="field"
          placeholder="The last"
          value={typed.to}
          onChange={(event) => onChange({ ...typed, to: event.target.value })}
        />
      </Labelled>
    </div>
  );
}
