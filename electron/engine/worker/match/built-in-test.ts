import type { FieldTest } from '../../../../shared/query/query';
import { levelNamed, LEVELS } from '../../../../shared/time/levels';
import type { BuiltIn, LineFacts } from '../fields/built-in';
import { isTypedTime, readTypedTime, type TimeContext } from '../time/typed-time';

export type FactTest = (facts: LineFacts, ordinal: number) => boolean;

/** The signs of a comparison are 0 for less, 1 for equal and 2 for greater. */
function levelTest({ operator, value }: FieldTest, accepted: boolean[]): FactTest | undefined {
  const wanted = LEVELS.indexOf(levelNamed(value)!);
  const isOrdered = operator !== '=' && operator !== '!=';
  if (wanted < 0) return isOrdered ? () => false : undefined;
  return (facts, ordinal) => {
    const level = facts.levelOf(ordinal);
    return !(isOrdered && level === 0) && accepted[1 + Math.sign(level - wanted)]!;
  };
}

/** A time equals all that was typed, such as a minute. But what is later than 14:03 starts at once, unlike what is later than a date. */
function timeTest({ operator, value }: FieldTest, accepted: boolean[], context: TimeContext): FactTest {
  if (!isTypedTime(value)) return () => false;
  const { from, to, isIncluded } = readTypedTime(value, context);
  const end = isIncluded || operator === '=' || operator === '!=' ? to : Math.min(to, from + 1);
  return (facts, ordinal) => {
    const time = facts.timeOf(ordinal);
    return !Number.isNaN(time) && accepted[time < from ? 0 : time < end ? 1 : 2]!;
  };
}

/** Nothing where the field is compared as any other is. */
export function factTestFor(
  name: BuiltIn,
  test: FieldTest,
  accepted: boolean[],
  context?: TimeContext,
): FactTest | undefined {
  return name === '_level'
    ? levelTest(test, accepted)
    : name === '_time' && context
      ? timeTest(test, accepted, context)
      : undefined;
}
