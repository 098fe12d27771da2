import type { Ranking, Template } from '../../../../shared/templates';
import { changesAmong, type Comparison } from './change';

/** The entries of a skeleton or of a template, by its text. */
export type Rows = Map<string, Template>;

/** By code points, as the kernel's bytes compare. */
function compareTexts(a: string, b: string): number {
  if (a === b) return 0;
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  return (a.codePointAt(at) ?? -1) - (b.codePointAt(at) ?? -1);
}

/** The row is not changed, then or later. */
export function addRow(rows: Rows, text: string, row: Template): void {
  const sum = rows.get(text);
  if (!sum) return void rows.set(text, { ...row, text, bars: row.bars?.slice() });
  // Ties go by the text, so that the order of the lines plays no part.
  if ((row.first - sum.first || compareTexts(row.example, sum.example)) < 0) sum.example = row.example;
  sum.count += row.count;
  sum.inside += row.inside;
  sum.outside += row.outside;
  sum.level = Math.max(sum.level, row.level);
  sum.first = Math.min(sum.first, row.first);
  sum.last = Math.max(sum.last, row.last);
  row.bars?.forEach((count, bar) => (sum.bars![bar]! += count));
}

const byCount = (a: Template, b: Template): number => b.count - a.count || compareTexts(a.text, b.text);

export function ranked(templates: Template[], ranking: Ranking, comparison?: Comparison): Template[] {
  switch (ranking) {
    case 'commonest':
      return templates.toSorted(byCount);
    case 'rarest':
      return templates.toSorted((a, b) => a.count - b.count || b.level - a.level || byCount(a, b));
    case 'level':
      return templates.toSorted((a, b) => b.level - a.level || byCount(a, b));
    case 'change':
      return (comparison ? changesAmong(templates, comparison) : [])
        .sort(
          (a, b) =>
            b.surprise - a.surprise || b.template.level - a.template.level || byCount(a.template, b.template),
        )
        .map(({ template }) => template);
  }
}
