import { areAmounts } from '../../shared/amounts';
import { COLUMN_WIDTHS } from '../../shared/column-widths';
import { MAX_COLUMNS, MAX_NAME_LENGTH } from '../../shared/limits';
import { showControls } from '../../shared/placeholders';
import type { Row, ShownField } from '../../shared/rows';
import type { TableChoice } from '../../shared/settings';
import { widthOfText } from './layout';
import type { Metrics } from './metrics';

/** Widths are in characters, so that they follow the zoom. */
export interface Column {
  name: string;
  /** What its name and the longest value so far need. It never shrinks. */
  fit: number;
  /** Has numbers, durations or sizes. The first values that are seen settle it. */
  isAmount?: boolean;
  /** Of the first click in this round. The sort itself may bring the first values into view. */
  startsDescending?: boolean;
  /** As the user has dragged it. */
  width?: number;
  isHidden?: boolean;
}

export type ShownColumn = Column & { width: number };

/** A column grows no wider by itself, unless it is the last and so pushes none out of view. */
const WIDEST_FIT = 64;
const PADDING = 2.5;
const SORT_ARROW = 2;

/** One unit for each of the value's, so that its marks fit. */
export const textOfCell = ({ shown, value }: ShownField): string =>
  showControls(shown ?? value).replaceAll('\t', ' ');

/** A column for each field that the rows have, wide enough for them. The same array if nothing changes. */
export function fitColumns(columns: Column[], rows: Row[], metrics: Metrics, choice: TableChoice): Column[] {
  const values = new Map<string, string[]>(columns.map(({ name }) => [name, []]));
  for (const field of rows.flatMap((row) => row.fields ?? [])) {
    if (!values.has(field.name) && values.size < MAX_COLUMNS) values.set(field.name, []);
    values.get(field.name)?.push(textOfCell(field));
  }
  const roomFor = (text: string): number =>
    Math.round(widthOfText(text, metrics) / metrics.charWidth + 0.3) + PADDING;
  const fitted = [...values].map(([name, texts], at): Column => {
    const column = columns[at] ?? {
      ...choice.columns.find((chosen) => chosen.name === name),
      name,
      fit: roomFor(name) + SORT_ARROW,
    };
    const fit = Math.max(column.fit, ...texts.map(roomFor));
    const isAmount = column.isAmount ?? areAmounts(name, texts);
    return fit === column.fit && isAmount === column.isAmount ? column : { ...column, fit, isAmount };
  });
  return fitted.every((column, at) => column === columns[at]) ? columns : fitted;
}

export function shownOf(columns: Column[]): ShownColumn[] {
  const shown = columns.filter(({ isHidden }) => !isHidden);
  return shown.map((column) => ({
    ...column,
    width: column.width ?? Math.min(column.fit, column === shown.at(-1) ? COLUMN_WIDTHS.most : WIDEST_FIT),
  }));
}

/** What there is to keep of the columns, and of those chosen earlier that no row has had yet. */
export function choicesOf(columns: Column[], earlier: TableChoice): TableChoice['columns'] {
  const unseen = earlier.columns.filter(({ name }) => !columns.some((column) => column.name === name));
  return [...columns, ...unseen]
    .filter(({ name, isHidden, width }) => (isHidden || width) && name.length <= MAX_NAME_LENGTH)
    .map(({ name, isHidden, width }) => ({ name, isHidden, width }))
    .slice(0, MAX_COLUMNS);
}
