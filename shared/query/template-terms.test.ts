import { expect, test } from 'vitest';
import { NO_FILTER } from '../view-spec';
import { withTerm } from './spell';
import { spellTemplate, templatesIn, withoutTemplates } from './template-terms';

const filter = {
  ...NO_FILTER,
  query: 'a -@_template="x <*>" @_template="y \\"z\\"" @_template.1=5 b OR @_template=w',
};

test('chosen and hidden templates are found and taken out, but not one that is an alternative', () => {
  expect([templatesIn(filter, 'chosen'), templatesIn(filter, 'hidden')]).toEqual([['y "z"'], ['x <*>']]);
  expect(withoutTemplates(filter, 'chosen').query).toBe('a -@_template="x <*>" b OR @_template=w');
  expect(withoutTemplates(filter, 'hidden').query).toBe(
    'a @_template="y \\"z\\"" @_template.1=5 b OR @_template=w',
  );
  expect(withoutTemplates({ ...filter, mode: 'text' }, 'hidden').query).toBe(filter.query);
});

test('a term that the list would not write is left alone', () => {
  const query = '@_template~conn @_template!="tick <*>"';
  expect(withoutTemplates({ ...filter, query }, 'chosen').query).toBe(query);
});

test('the same holds in an inverted filter, where each clause has them', () => {
  const inverted = { ...NO_FILTER, query: 'a b', invert: true };
  const hiding = { ...inverted, ...withTerm(inverted, `-${spellTemplate('x')}`) };
  const both = { ...hiding, ...withTerm(hiding, spellTemplate('y')) };
  expect([templatesIn(both, 'chosen'), templatesIn(both, 'hidden')]).toEqual([['y'], ['x']]);
  expect(withoutTemplates(both, 'chosen').query).toBe(hiding.query);
  expect(withoutTemplates(hiding, 'hidden', 'x').query).toBe('a b');
});
