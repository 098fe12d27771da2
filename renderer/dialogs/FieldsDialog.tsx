import { useState, type ReactElement } from 'react';
import { escapeSeparator, unescapeSeparator } from '../../shared/encodings';
import { messageOf } from '../../shared/errors';
import { READY_PATTERNS, resolvePattern, type FieldOptions } from '../../shared/fields';
import { titleOf } from '../commands/shortcuts';
import type { Tab } from '../state/tab';
import { Form, Labelled } from '../ui/Form';
import { Modal } from '../ui/Modal';

const KINDS = {
  csv: 'A table: CSV, TSV or another delimiter',
  jsonl: 'JSON Lines',
  logfmt: 'logfmt',
  text: 'Split at white space',
  apache: 'Apache or nginx access log',
  syslog: 'syslog',
  pattern: 'A regular expression with named groups',
};

function kindOf({ format, pattern, delimiter, header }: FieldOptions): string {
  if (pattern)
    return pattern === 'nginx' ? 'apache' : Object.hasOwn(READY_PATTERNS, pattern) ? pattern : 'pattern';
  return format === 'tsv' || delimiter || header !== undefined ? 'csv' : (format ?? '');
}

function problemWith({ pattern, delimiter }: FieldOptions): string | undefined {
  if (delimiter && !/^[^"\r\n]$/.test(delimiter)) return 'A delimiter is one character; \\t is a tab.';
  try {
    if (pattern !== undefined) resolvePattern(pattern);
    return undefined;
  } catch (error) {
    return messageOf(error);
  }
}

function Select({
  label,
  value,
  options,
  onChange,
}: {
  label: string;
  value: string;
  options: Record<string, string>;
  onChange: (value: string) => void;
}): ReactElement {
  return (
    <Labelled label={label}>
      <select className="field" data-first value={value} onChange={(event) => onChange(event.target.value)}>
        {Object.entries(options).map(([key, text]) => (
          <option key={key} value={key}>
            {text}
          </option>
        ))}
      </select>
    </Labelled>
  );
}

export function FieldsDialog({ tab }: { tab: Tab }): ReactElement {
  const { fields: before = {} } = tab.state.filter;
  const [kind, setKind] = useState(kindOf(before));
  const [delimiter, setDelimiter] = useState(
    escapeSeparator(before.delimiter ?? (before.format === 'tsv' ? '\t' : '')),
  );
  const [header, setHeader] = useState(String(before.header ?? ''));
  const [pattern, setPattern] = useState(kindOf(before) === 'pattern' ? before.pattern! : '');
  const [decimal, setDecimal] = useState<string>(before.decimal ?? '');

  const fields = { decimal: decimal || undefined } as FieldOptions;
  const isDelimited =
    kind === 'csv' || (kind === '' && kindOf(before) === '' && tab.state.fields?.isDelimited);
  if (isDelimited)
    Object.assign(fields, {
      delimiter: unescapeSeparator(delimiter) || undefined,
      header: header ? header === 'true' : undefined,
    });
  if (kind === 'pattern' || kind in READY_PATTERNS) fields.pattern = kind === 'pattern' ? pattern : kind;
  else if (kind) fields.format = kind as FieldOptions['format'];
  const detected = kindOf(before) === '' && tab.state.fields ? ` (${tab.state.fields.label})` : '';
  return (
    <Modal title={titleOf('fieldOptions')} width={460}>
      <Form action="Apply" problem={problemWith(fields)} onSubmit={() => tab.setFilter({ fields })}>
        <Select
          label="Format"
          value={kind}
          options={{ '': `Detect${detected}`, ...KINDS }}
          onChange={setKind}
        />
        {isDelimited && (
          <div className="inline">
            <Labelled label="Delimiter">
              <input
                className="field mono"
                placeholder="Detect"
                value={delimiter}
                onChange={(event) => setDelimiter(event.target.value)}
              />
            </Labelled>
            <Select
              label="Header"
              value={header}
              options={{ '': 'Detect', true: 'Has a header', false: 'Has none' }}
              onChange={setHeader}
            />
          </div>
        )}
        {kind === 'pattern' && (
          <Labelled label="Pattern">
            <input
              className="field mono"
              placeholder="^(?<time>\S+) (?<level>\w+)"
              value={pattern}
              onChange={(event) => setPattern(event.target.value)}
            />
          </Labelled>
        )}
        <Select
          label="Numbers"
          value={decimal}
          options={{ '': 'Detect', '.': '1,234.5', ',': '1.234,5' }}
          onChange={setDecimal}
        />
      </Form>
    </Modal>
  );
}
