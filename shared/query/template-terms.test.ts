import { expect, test } from 'vitest';
import { NO_FILTER } from '../view-spec';
import { templatesIn, withoutTemplates } from './template-terms';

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
