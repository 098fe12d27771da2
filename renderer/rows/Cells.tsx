import { memo, type ReactElement } from 'react';
import type { Field } from '../../shared/fields';
import type { Row } from '../../shared/rows';
import { useSettings } from '../hooks/stores';
import { textOfCell, type ShownColumn } from '../state/columns';
import { tonesOf, tonesOfEntry } from './colours';
import { Marked } from './Marked';

function toneOf({ value, start: at, end: until }: Field, { entry }: Row): string {
  if (entry) {
    const found = tonesOfEntry(entry).find(({ start }) => start >= at && start < until);
    return found ? ` tone-${found.tone}` : '';
  }
  const [{ start = 1, end, tone } = {}] = tonesOf(value.length <= 8 ? value.toUpperCase() : value);
  return start === 0 && end === value.length ? ` tone-${tone}` : '';
}

export const Cells = memo(function Cells({
  row,
  columns,
}: {
  row: Row;
  columns: ShownColumn[];
}): ReactElement {
  const coloursLevels = useSettings((settings) => settings.coloursLevels);
  const fields = new Map(row.fields?.map((field) => [field.name, field]));
  return (
    <div className="row-text slides">
      <div className="cells">
        {columns.map(({ name, width, isAmount }) => {
          const field = fields.get(name);
          return (
            <span
              key={name}
              className={`cell${isAmount ? ' is-amount' : ''}${field && coloursLevels ? toneOf(field, row) : ''}`}
              data-field={name}
              style={{ width: `${width}ch` }}
            >
              {field && <Marked text={textOfCell(field)} marks={field.marks} />}
            </span>
          );
        })}
      </div>
    </div>
  );
});
