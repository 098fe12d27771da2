import { memo, type ReactElement, type ReactNode } from 'react';
import type { Field } from '../../shared/fields';
import { showControls } from '../../shared/placeholders';
import type { Row } from '../../shared/rows';
import { useSettings } from '../hooks/stores';
import { shownOf, type Column } from '../state/columns';
import { colourOf, tonesOf, tonesOfEntry } from './colours';
import { cutByLayers } from './segments';

function drawValue({ value, start }: Field, { text, marks }: Row): ReactNode {
  const shown = showControls(value);
  // Marks are places in the line, so they fit only a value that stands there as it is.
  if (!text.startsWith(value, start)) return shown;
  return cutByLayers({ start, end: start + value.length }, { mark: marks }).map(
    ({ start: from, end, within: { mark } }) => {
      const piece = shown.slice(from - start, end - start);
      return mark ? (
        <mark key={from} data-term={colourOf(mark.term)}>
          {piece}
        </mark>
      ) : (
        piece
      );
    },
  );
}

function toneOf({ value, start: at, end: until }: Field, { entry }: Row): string {
  if (entry) {
    const found = tonesOfEntry(entry).find(({ start }) => start >= at && start < until);
    return found ? ` tone-${found.tone}` : '';
  }
  const [{ start = 1, end, tone } = {}] = tonesOf(value.length <= 8 ? value.toUpperCase() : value);
  return start === 0 && end === value.length ? ` tone-${tone}` : '';
}

/** A line that has no fields is shown as it is. */
export const Cells = memo(function Cells({ row, columns }: { row: Row; columns: Column[] }): ReactElement {
  const coloursLevels = useSettings((settings) => settings.coloursLevels);
  const fields = new Map(row.fields?.map((field) => [field.name, field]));
  return (
    <div className="row-text slides">
      {row.fields ? (
        <div className="cells">
          {shownOf(columns).map(({ name, width }) => {
            const field = fields.get(name);
            return (
              <span
                key={name}
                className={`cell${field && coloursLevels ? toneOf(field, row) : ''}`}
                data-field={name}
                style={{ width: `${width}ch` }}
              >
                {field && drawValue(field, row)}
              </span>
            );
          })}
        </div>
      ) : (
        <div className="malformed" title="This line has no fields">
          {drawValue({ name: '', value: row.text, start: 0, end: 0 }, row)}
        </div>
      )}
    </div>
  );
});
