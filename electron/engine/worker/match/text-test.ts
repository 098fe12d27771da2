import { BLANK_SIGNS, unicodeForms, type FieldTest } from '../../../../shared/query/query';
import { escapeRegex } from '../../../../shared/query/regex-syntax';
import { UNDECIDED } from '../kernel/field-codes';
import { heap, kernel, Scratch } from '../kernel/kernel';
import { ACCEPTED, isOrdered, outcomeOf, type ColumnTest } from './column-test';

const scratch = new Scratch();

function stringTest(
  { operator, value: wanted }: FieldTest,
  caseSensitive: boolean,
): (value: string) => boolean {
  const fold = (text: string): string => (caseSensitive ? text : text.toLowerCase());
  if (isOrdered(operator))
    return (value) => (ACCEPTED[operator] & outcomeOf(fold(value), fold(wanted))) !== 0;
  const forms = Object.entries(BLANK_SIGNS).reduce(
    (pattern, [blank, sign]) => pattern.replaceAll(sign, `[${sign}${blank}]`),
    unicodeForms(wanted).map(escapeRegex).join('|'),
  );
  const regex = new RegExp(operator === '~' ? forms : `^(?:${forms})$`, caseSensitive ? 'u' : 'iu');
  return (value) => regex.test(value) !== (operator === '!=');
}

/** Compares values as text. The kernel decides where all that matters is ASCII. */
export function textTest(test: FieldTest, caseSensitive: boolean): ColumnTest {
  const passes = stringTest(test, caseSensitive);
  const isAscii = Buffer.byteLength(test.value) === test.value.length;
  const wanted = caseSensitive ? test.value : test.value.toLowerCase();
  return ({ columns, verdicts }) => {
    const { count } = columns;
    if (isAscii) {
      const at = scratch.reserve(wanted.length);
      const length = heap.bytes.write(wanted, at);
      kernel.compareTexts(
        columns.cellsOf(0),
        count,
        at,
        length,
        !caseSensitive,
        ACCEPTED[test.operator],
        verdicts,
      );
    }
    const own = heap.bytes.subarray(verdicts, verdicts + count);
    if (!isAscii) own.fill(UNDECIDED);
    for (let index = own.indexOf(UNDECIDED); index >= 0; index = own.indexOf(UNDECIDED, index + 1)) {
      const value = columns.textOf(0, index);
      own[index] = Number(value !== undefined && passes(value));
    }
  };
}
