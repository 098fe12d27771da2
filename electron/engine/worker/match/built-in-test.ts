import { BLANK_SIGNS, type FieldTest } from '../../../../shared/query/query';
import { levelNamed, LEVELS } from '../../../../shared/time/levels';
import { partNamed, type BuiltIn, type LineFacts } from '../fields/built-in';
import { EQUAL, GREATER, LESS } from '../kernel/field-codes';
import { isTypedTime, readTypedTime, type TimeContext } from '../time/typed-time';
import { ACCEPTED, isOrdered, outcomeOf } from './column-test';

export type FactTest = (facts: LineFacts, ordinal: number) => boolean;

function levelTest({ operator, value }: FieldTest, accepted: number): FactTest | undefined {
  const wanted = LEVELS.indexOf(levelNamed(value)!);
  const isBySeverity = isOrdered(operator);
  if (wanted < 0) return isBySeverity ? () => false : undefined;
  return (facts, ordinal) => {
    const level = facts.levelOf(ordinal);
    return !(isBySeverity && level === 0) && (accepted & outcomeOf(level, wanted)) !== 0;
  };
}

/** A time equals all that was typed, such as a minute. But what is later than 14:03 starts at once, unlike what is later than a date. */
function timeTest({ operator, value }: FieldTest, accepted: number, context: TimeContext): FactTest {
  if (!isTypedTime(value)) return () => false;
  const { from, to, isIncluded } = readTypedTime(value, context);
  const end = isIncluded || operator === '=' || operator === '!=' ? to : Math.min(to, from + 1);
  return (facts, ordinal) => {
    const time = facts.timeOf(ordinal);
    return !Number.isNaN(time) && (accepted & (time < from ? LESS : time < end ? EQUAL : GREATER)) !== 0;
  };
}

/** Exact, whatever the query says of case, so that it keeps what a row of the list, or of a part's values, has counted. */
function templateTest({ name, operator, value }: FieldTest): FactTest | undefined {
  if (isOrdered(operator)) return undefined;
  const part = partNamed(name);
  const withBlanks = Object.entries(BLANK_SIGNS).reduce(
    (text, [blank, sign]) => text.replaceAll(sign, blank),
    value,
  );
  return (facts, ordinal) => {
    const text = facts.templateOf(ordinal, part);
    return (
      text !== undefined &&
      (text === value || (part !== undefined && text === withBlanks)) === (operator === '=')
    );
  };
}

/** Nothing where the field is compared as any other is. */
export function factTestFor(name: BuiltIn, test: FieldTest, context?: TimeContext): FactTest | undefined {
  const accepted = ACCEPTED[test.operator];
  if (test.operator === '~') return undefined;
  if (name === '_template') return templateTest(test);
  return name === '_level'
    ? levelTest(test, accepted)
    : name === '_time' && context
      ? timeTest(test, accepted, context)
      : undefined;
}
