import { DETAIL_LIMIT } from '../../../../shared/limits';
import type { Detail, Mark, ShownField } from '../../../../shared/rows';
import { finishesInTime } from '../../base/in-time';
import { withAccess, type Access } from '../block/access';
import type { Stretch } from '../block/excerpt';
import type { Scheme } from '../fields/scheme';
import { showField } from '../fields/shown-field';
import { splitterFor } from '../fields/split';
import { readPlanned, type Planned } from './planned';
import { addMarks, type Markable, type Markings } from './row-marks';

/** More than anyone reads through. The record's text still has the rest. */
const LISTED_FIELDS = 1000;

export interface DetailInput extends Planned, Markings {
  /** A line's entry, which starts in the planned block. */
  entry: Pick<Detail, 'text' | 'firstLine' | 'lines'>;
  /** How the file is split, also where the view uses no fields. */
  splitting?: Scheme;
}

/** Line by line, as the rows are marked. */
function marksOfLines(lines: string[], input: DetailInput, access: Access): Mark[] {
  const rows = lines.map((text): [Markable, Stretch] => [
    { text, from: 0, marks: [] },
    { text, offset: 0, length: text.length, styles: [] },
  ]);
  addMarks(rows, input, access);
  let next = 0;
  return rows.flatMap(([{ text, marks }]) => {
    const from = next;
    next += text.length + 1;
    return marks.map(({ start, end, term }) => ({ start: from + start, end: from + end, term }));
  });
}

/** Nothing for plain text, for what is no record, and for a record that has been cut. */
function fieldsOf(text: string, marks: Mark[], input: DetailInput): ShownField[] | undefined {
  const { splitting: scheme, entry, joinsEntries, snapshot } = input;
  if (!scheme || scheme.kind === 'text' || text.length > DETAIL_LIMIT) return undefined;
  let fields: ShownField[] = [];
  finishesInTime(() => {
    fields = (splitterFor(scheme)(text) ?? [])
      .slice(0, LISTED_FIELDS)
      .flatMap((field) =>
        field ? showField(field, { text, marks }, DETAIL_LIMIT, snapshot.format.rawEscapes) : [],
      );
  });
  // Where a table is read by lines, one with too few or too many cells may be a piece of a record.
  const isNoRecord =
    scheme.kind === 'table' &&
    (entry.firstLine < scheme.leadingLines || (!joinsEntries && fields.length !== scheme.names.length));
  return isNoRecord || fields.length === 0 ? undefined : fields;
}

/** What stands before the first field's name, such as a time and a level. */
function leadOf(record: string, [first]: ShownField[], { kind }: Scheme): number {
  if (kind === 'jsonl') return Math.max(0, record.slice(0, first!.start).search(/\{\s*"/));
  return kind === 'logfmt' ? Math.max(0, record.lastIndexOf(`${first!.name}=`, first!.start - 1)) : 0;
}

/** Marks an entry, and splits the record that it starts with. */
export function detail(input: DetailInput, checkCancelled: () => void): Detail {
  return withAccess(input, checkCancelled, (access) => {
    const [block, plan] = readPlanned(access, input.plans).next().value!;
    const { entry, splitting } = input;
    const { text: whole, lines } = block.joinedAt(entry.firstLine - plan.firstLine) ?? entry;
    const text = whole.slice(0, DETAIL_LIMIT + 1);
    const pieces = splitting?.kind === 'table' ? [text] : text.split('\n');
    const marks = marksOfLines(pieces, input, access);
    const isRecord = !input.joinsEntries || block.entries.startsEntry(entry.firstLine - plan.firstLine);
    const fields = isRecord ? fieldsOf(pieces[0]!, marks, input) : undefined;
    const record = fields && { fields, start: leadOf(text, fields, splitting!), end: pieces[0]!.length };
    return { text, firstLine: entry.firstLine, lines, marks, record };
  });
}
