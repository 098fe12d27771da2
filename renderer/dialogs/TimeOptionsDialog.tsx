import { useState, type ChangeEvent, type ReactElement } from 'react';
import { showControls } from '../../shared/placeholders';
import { NO_TIME, type DateOrder, type TimeOptions } from '../../shared/time/options';
import { describeZone, zoneNamed } from '../../shared/time/zone';
import { titleOf } from '../commands/shortcuts';
import type { Tab } from '../state/tab';
import { Form, Labelled } from '../ui/Form';
import { Modal } from '../ui/Modal';

const ORDERS: Record<DateOrder, string> = {
  dmy: 'Day, month, year',
  mdy: 'Month, day, year',
  ymd: 'Year, month, day',
};

type Typed = Record<'zone' | 'zones' | 'format' | 'field' | 'year' | 'dateOrder', string>;

function optionsOf(typed: Typed): { time?: TimeOptions; problem?: string } {
  const [zone, format, field, year] = [typed.zone, typed.format, typed.field, typed.year].map(
    (text) => text.trim() || undefined,
  );
  const pairs = typed.zones
    .split(/\s*;\s*/)
    .filter((pair) => pair.trim())
    .map((pair) => /^\s*(.*\S)\s*=\s*(\S+)\s*$/.exec(pair)?.slice(1) ?? ['', pair]);
  const unknown = [zone, ...pairs.map(([, name]) => name)].find(
    (name) => name !== undefined && !zoneNamed(name),
  );
  if (unknown) return { problem: `There is no zone called ${unknown}.` };
  if (pairs.some(([glob]) => !glob)) return { problem: 'Write the files and their zone as db*.log=+02:00.' };
  if (year && !/^(19|[2-9]\d)\d\d$/.test(year)) return { problem: 'A year has four digits.' };
  const time: TimeOptions = {
    zone: zone && zoneNamed(zone),
    zones:
      pairs.length > 0 ? pairs.map(([glob, name]) => ({ glob: glob!, zone: zoneNamed(name!)! })) : undefined,
    format,
    field,
    year: year ? Number(year) : undefined,
    dateOrder: (typed.dateOrder as DateOrder) || undefined,
  };
  return { time: Object.values(time).some(Boolean) ? time : undefined };
}

export function TimeOptionsDialog({ tab }: { tab: Tab }): ReactElement {
  const { read, time: inUse, set } = tab.state.status;
  const { zone = '', zones = [], format = '', field = '', year = '', dateOrder = '' } = read.time ?? {};
  const [typed, setTyped] = useState<Typed>({
    zone,
    zones: zones.map((each) => `${each.glob}=${each.zone}`).join('; '),
    format,
    field,
    year: String(year),
    dateOrder,
  });
  const bound = (
    name: keyof Typed,
  ): { value: string; onChange: (event: ChangeEvent<HTMLInputElement | HTMLSelectElement>) => void } => ({
    value: typed[name],
    onChange: ({ target }) => setTyped({ ...typed, [name]: target.value }),
  });
  const { time, problem } = optionsOf(typed);
  const sentences = (inUse?.details ?? ['no time was found']).map(
    (text) => `${text.replace(/^(?!\S+:)./, (first) => first.toUpperCase())}.`,
  );
  return (
    <Modal title={titleOf('timeOptions')} width={480}>
      <Form
        action="Apply"
        problem={problem}
        attempt={async () =>
          (await window.trawl.request('setReadOptions', { tabId: tab.id, read: { ...read, time } })).problem
        }
      >
        {sentences.length > 0 && <p className="hint">{showControls(sentences.join(' '))}</p>}
        <Labelled
          label="Zone"
          hint="Times are shown and typed in it, and stamps that name none are read in it."
        >
          <input
            className="field"
            data-first
            placeholder={`${inUse && !zone ? describeZone(inUse.clock) : 'Detect'}; or Europe/Berlin, +02:00, local`}
            {...bound('zone')}
          />
        </Labelled>
        {set && (
          <Labelled label="Zones of some files">
            <input className="field mono" placeholder="db*.log=+02:00; web.log=UTC" {...bound('zones')} />
          </Labelled>
        )}
        <Labelled
          label="Format"
          hint={`In strftime’s letters, such as %d/%m/%Y %H:%M:%S. “${NO_TIME}” reads no time.`}
        >
          <input
            className="field mono"
            placeholder={inUse && !format ? `Detect (${inUse.layout})` : 'Detect'}
            {...bound('format')}
          />
        </Labelled>
        <div className="inline">
          <Labelled label="Key or column">
            <input className="field" placeholder="Detect" {...bound('field')} />
          </Labelled>
          <Labelled label="Last entry’s year">
            <input className="field" placeholder="Detect" inputMode="numeric" {...bound('year')} />
          </Labelled>
          <Labelled label="Order of dates">
            <select className="field" {...bound('dateOrder')}>
              <option value="">Detect</option>
              {Object.entries(ORDERS).map(([order, label]) => (
                <option key={order} value={order}>
                  {label}
                </option>
              ))}
            </select>
          </Labelled>
        </div>
      </Form>
    </Modal>
  );
}
