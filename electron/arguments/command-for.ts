import { escapeSeparator } from '../../shared/encodings';
import { UserError } from '../../shared/errors';
import { formatCount } from '../../shared/format';
import { MAX_QUERY_LENGTH, MAX_QUERY_TERMS } from '../../shared/limits';
import { parseQuery } from '../../shared/query/parse';
import { spellLiteral, withKeywords, withTerm } from '../../shared/query/spell';
import type { FilterSpec, ReadOptions, ViewSpec } from '../../shared/view-spec';

// The other way round from parsing: the arguments that print a view.

/** An option with its value, or alone if that is true. Nothing if it has none. */
type Given = [option: string, value: string | number | boolean | undefined];

/** A list is a file on the command line, so its keywords become terms. */
function withoutLists(filter: FilterSpec): FilterSpec {
  const [kept, dropped] = [filter.anyOf, filter.noneOf].map((list) => list.filter(Boolean).map(spellLiteral));
  if (filter.anyOf.length + dropped!.length === 0) return filter;
  if (filter.anyOf.length > 0 && kept!.length === 0)
    throw new UserError('The list of keywords to keep is empty, so there is nothing to print');
  const terms = [kept!.join(' OR '), ...dropped!.map((term) => `-${term}`)].join(' ').trim();
  const { query } = withTerm({ ...filter, invert: false }, terms);
  const count = parseQuery(filter).clauses.flat().length + kept!.length + dropped!.length;
  if (query.length > MAX_QUERY_LENGTH || count > MAX_QUERY_TERMS)
    throw new UserError(
      `A command can have at most ${formatCount(MAX_QUERY_TERMS)} keywords, of ${formatCount(MAX_QUERY_LENGTH)} characters in all. Use --any-of and --none-of with their files.`,
    );
  return { ...withKeywords(filter), query };
}

function ofFilter(filter: FilterSpec): Given[] {
  const { query, alternatives = [], mode, range, unique, sort, fields = {} } = filter;
  const { pattern, delimiter, header } = fields;
  return [
    ['-F', mode === 'text'],
    ['-E', mode === 'regex'],
    ['-q', query || undefined],
    ...alternatives.map((text): Given => ['-e', text]),
    ['-s', filter.caseSensitive],
    ['-w', filter.wholeWord],
    ['-v', filter.invert],
    ['-B', (!sort && filter.before) || undefined],
    ['-A', (!sort && filter.after) || undefined],
    ['--range', range && `${range.from ?? ''}:${range.to ?? ''}`],
    unique?.by === undefined ? ['--unique', unique !== undefined] : ['--unique-by', unique.by],
    ['--since', filter.since],
    ['--until', filter.until],
    ['--level', filter.level],
    ['--entries', filter.entries],
    ['--records', filter.asRecords],
    ['--merge', filter.merge],
    ['--sort', sort?.by],
    ['--descending', sort?.descending],
    ['--pattern', pattern],
    ['--format', pattern ? undefined : fields.format],
    ['--delimiter', pattern ? undefined : delimiter && escapeSeparator(delimiter)],
    [header ? '--header' : '--no-header', header !== undefined],
    ['--decimal', fields.decimal],
  ];
}

function ofReading({ encoding, separator, rawEscapes, time = {} }: ReadOptions): Given[] {
  return [
    ['--encoding', encoding],
    ['--separator', separator && escapeSeparator(separator)],
    ['--raw-escapes', rawEscapes],
    ['--zone', time.zone],
    ...(time.zones ?? []).map(({ glob, zone }): Given => ['--zone', `${glob}=${zone}`]),
    ['--time-format', time.format],
    ['--time-field', time.field],
    ['--year', time.year],
    ['--date-order', time.dateOrder],
  ];
}

/** Paths have to be absolute, or `-`. Throws a `UserError` for keyword lists that are too long. */
export function argumentsFor(view: ViewSpec): string[] {
  const given: Given[] = [
    ...ofFilter(withoutLists(view.filter)),
    ...ofReading(view.read),
    ...(view.globs ?? []).map((glob): Given => ['--glob', glob]),
    ['--search-archives', view.searchesArchives],
    ['--max-unpacked', view.maxUnpacked],
    ['--print', true],
  ];
  return [
    ...view.paths,
    ...given.flatMap(([option, value = false]) =>
      value === false ? [] : value === true ? option : [option, String(value)],
    ),
  ];
}
