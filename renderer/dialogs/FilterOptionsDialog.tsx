import { useState, type ReactElement } from 'react';
import { messageOf } from '../../shared/errors';
import { formatCount, plural } from '../../shared/format';
import { MAX_CONTEXT_LINES } from '../../shared/limits';
import { parseQuery, splitKeywordList } from '../../shared/query/parse';
import { NO_FILTER, type FilterSpec } from '../../shared/view-spec';
import { titleOf } from '../commands/shortcuts';
import { ask } from '../state/bridge';
import type { Tab } from '../state/tab';
import { Form, Labelled } from '../ui/Form';
import { Modal } from '../ui/Modal';
import { RangeFields, readRange } from './RangeFields';

interface ListProps {
  label: string;
  text: string;
  onChange: (text: string) => void;
}

function KeywordList({ label, text, onChange }: ListProps): ReactElement {
  const load = async (): Promise<void> => {
    const keywords = await ask('chooseKeywordList', {});
    if (keywords) onChange(keywords.join('\n'));
  };
  return (
    <div className="stack spacer">
      <Labelled label={label}>
        <textarea
          className="field mono"
          rows={5}
          wrap="off"
          placeholder="One keyword a line"
          value={text}
          onChange={(event) => onChange(event.target.value)}
        />
      </Labelled>
      <div className="inline">
        <button type="button" className="button small" onClick={() => void load()}>
          From a file…
        </button>
        <span className="hint">{text && plural(splitKeywordList(text).length, 'keyword')}</span>
      </div>
    </div>
  );
}

function problemWithLists(lists: { anyOf: string[]; noneOf: string[] }): string | undefined {
  try {
    parseQuery({ ...NO_FILTER, ...lists });
    return undefined;
  } catch (error) {
    return messageOf(error);
  }
}

export function FilterOptionsDialog({ tab }: { tab: Tab }): ReactElement {
  const { filter } = tab.state;
  const [context, setContext] = useState({ before: String(filter.before), after: String(filter.after) });
  const [typedRange, setTypedRange] = useState({
    from: String(filter.range?.from ?? ''),
    to: String(filter.range?.to ?? ''),
  });
  // An option's value is the JSON of what it stands for.
  const [unique, setUnique] = useState(JSON.stringify(filter.unique ?? null));
  const names = new Set([
    ...(tab.state.fields?.names ?? []),
    ...(filter.unique?.by ? [filter.unique.by] : []),
  ]);
  const [anyOf, setAnyOf] = useState(filter.anyOf.join('\n'));
  const [noneOf, setNoneOf] = useState(filter.noneOf.join('\n'));

  const { range, problem } = readRange(typedRange);
  const lists = { anyOf: splitKeywordList(anyOf), noneOf: splitKeywordList(noneOf) };
  const isContextValid = Object.values(context).every(
    (typed) => /^\d*$/.test(typed) && Number(typed) <= MAX_CONTEXT_LINES,
  );
  const contextProblem = isContextValid
    ? undefined
    : `Context is from 0 to ${formatCount(MAX_CONTEXT_LINES)} lines.`;
  const apply = (): void =>
    tab.setFilter({
      before: Number(context.before),
      after: Number(context.after),
      range,
      unique: (JSON.parse(unique) as FilterSpec['unique']) ?? undefined,
      ...lists,
    });
  return (
    <Modal title={titleOf('filterOptions')} width={520}>
      <Form action="Apply" problem={contextProblem ?? problem ?? problemWithLists(lists)} onSubmit={apply}>
        <div className="inline">
          {(['before', 'after'] as const).map((side) => (
            <Labelled key={side} label={`Context lines ${side}`}>
              <input
                className="field"
                data-first
                inputMode="numeric"
                value={context[side]}
                onFocus={(event) => event.target.select()}
                onChange={(event) => setContext({ ...context, [side]: event.target.value })}
              />
            </Labelled>
          ))}
        </div>
        <RangeFields typed={typedRange} onChange={setTypedRange} />
        <Labelled label="Repeats">
          <select className="field" value={unique} onChange={(event) => setUnique(event.target.value)}>
            <option value="null">Keep every line</option>
            <option value="{}">Drop lines that repeat an earlier one</option>
            {[...names].map((by) => (
              <option key={by} value={JSON.stringify({ by })}>
                Keep one line for each value in {/^\d+$/.test(by) ? `column ${by}` : `“${by}”`}
              </option>
            ))}
          </select>
        </Labelled>
        <div className="inline">
          <KeywordList label="Keep lines with any of" text={anyOf} onChange={setAnyOf} />
          <KeywordList label="Drop lines with any of" text={noneOf} onChange={setNoneOf} />
        </div>
      </Form>
    </Modal>
  );
}
