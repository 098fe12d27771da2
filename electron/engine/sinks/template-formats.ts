import type { Template, TemplateList } from '../../../shared/templates';
import { LEVELS } from '../../../shared/time/levels';
import { formatTime, UTC } from '../../../shared/time/zone';
import { escapeControls } from '../worker/output/json-writer';
import { csvRow, tsvRow, type Value } from '../worker/output/table-rows';
import type { SummaryFormat } from './summary-formats';

/** A list of templates as text. */
export function formatTemplates(
  { templates, ranking, clock = UTC }: TemplateList,
  format: SummaryFormat,
): string {
  const compares = ranking === 'change';
  const spell = (time: number): Value => (Number.isFinite(time) ? formatTime(time, clock) : null);
  const objectOf = ({
    text: value,
    count,
    level,
    first,
    last,
    example,
    inside,
    outside,
    change,
  }: Template): object =>
    compares
      ? { value, inside, outside, change }
      : { value, count, level: LEVELS[level], first: spell(first), last: spell(last), example };
  if (format === 'json') return `${escapeControls(JSON.stringify(templates.map(objectOf)))}\n`;
  const rows = templates.map(({ text, count, inside, outside, change }): Value[] =>
    compares ? [inside, outside, change!, text] : [count, text],
  );
  if (format === 'tsv') return rows.map(tsvRow).join('');
  // Without the mark, Excel reads UTF-8 as a code page.
  return `\ufeff${[compares ? ['inside', 'outside', 'change', 'value'] : ['count', 'value'], ...rows].map(csvRow).join('')}`;
}
