import { ChartBarDecreasing, CircleMinus, CirclePlus, type LucideIcon } from 'lucide-react';
import { useState, type KeyboardEvent, type ReactElement } from 'react';
import { showControls } from '../../shared/placeholders';
import type { Detail, Mark, ShownField } from '../../shared/rows';
import { countBy } from '../actions/summary';
import { filterByValue } from '../actions/table';
import { Marked } from '../rows/Marked';
import type { Tab } from '../state/tab';
import { IconButton } from '../ui/IconButton';
import { LaidOut } from './LaidOut';

/** Enough of a value to find its record by, and far less than a query may have. */
const LONGEST_TERM = 500;
const KEY_STEPS: Record<string, number> = { ArrowUp: -1, ArrowDown: 1 };

function filterBy(tab: Tab, { name, value }: ShownField, sign: '' | '-'): void {
  filterByValue(tab, name, { value: value.slice(0, LONGEST_TERM), isCut: value.length > LONGEST_TERM }, sign);
}

const ACTIONS: [icon: LucideIcon, label: string, act: (tab: Tab, field: ShownField) => void][] = [
  [CirclePlus, 'Keep this', (tab, field) => filterBy(tab, field, '')],
  [CircleMinus, 'Drop this', (tab, field) => filterBy(tab, field, '-')],
  [ChartBarDecreasing, 'Count by', (tab, { name }) => countBy(tab, name)],
];

/** In JSON and logfmt a name stands just before its value, where a term may have matched it. */
function Name({
  field: { name, start },
  text,
  marks,
}: {
  field: ShownField;
  text: string;
  marks: Mark[];
}): ReactElement {
  const key = name.slice(name.lastIndexOf('.') + 1);
  const from = Math.max(0, start - key.length - 4);
  const before = text.slice(from, start).replace(/(?:": ?|=)["']?$/, '');
  const isWritten = from + before.length < start && before.endsWith(key);
  return (
    <dt>
      {showControls(name.slice(0, name.length - key.length))}
      <Marked
        text={showControls(key)}
        marks={isWritten ? marks : undefined}
        from={from + before.length - key.length}
      />
    </dt>
  );
}

interface Props extends Pick<Detail, 'text' | 'marks'> {
  tab: Tab;
  record: NonNullable<Detail['record']>;
}

/** Tab reaches the buttons of one field, and the arrows those of the others, however many there are. */
export function FieldList({ tab, record: { fields }, text, marks }: Props): ReactElement {
  const [focused, setFocused] = useState(0);
  const active = Math.min(focused, fields.length - 1);
  const step = (event: KeyboardEvent<HTMLElement>): void => {
    if (!(event.key in KEY_STEPS) || event.altKey) return;
    event.preventDefault();
    const buttons = [...event.currentTarget.querySelectorAll('button')];
    const at = buttons.indexOf(event.target as HTMLButtonElement);
    buttons[at + ACTIONS.length * KEY_STEPS[event.key]!]?.focus();
  };
  return (
    <dl className="field-list" onKeyDown={step}>
      {fields.map((field, index) => (
        <div key={index} onFocus={() => setFocused(index)}>
          <Name field={field} text={text} marks={marks} />
          <dd>
            <LaidOut text={field.shown ?? field.value} marks={field.marks} />
            <span className="field-actions">
              {ACTIONS.map(([icon, label, act]) => (
                <IconButton
                  key={label}
                  icon={icon}
                  label={`${label} ${showControls(field.name)}`}
                  tabIndex={index === active ? 0 : -1}
                  onClick={() => act(tab, field)}
                />
              ))}
            </span>
          </dd>
        </div>
      ))}
    </dl>
  );
}
