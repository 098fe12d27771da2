import { InvalidArgumentError } from 'commander';
import { canonicalEncoding, ENCODINGS, unescapeSeparator } from '../../shared/encodings';
import { MAX_COLUMNS, MAX_SEPARATOR_LENGTH } from '../../shared/limits';
import { PERCENTILES, STATISTICS, type Statistic } from '../../shared/summary';
import { levelNamed, LEVELS, type Level } from '../../shared/time/levels';
import { parseLength } from '../../shared/time/steps';
import { zoneNamed, type Zone } from '../../shared/time/zone';
import { readQuantity } from '../../shared/values';
import type { LineRange } from '../../shared/view-spec';

export function wholeNumber(least: number, most = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(
      `Give a whole number from ${least}${most < Number.MAX_SAFE_INTEGER ? ` to ${most}` : ''}.`,
    );
  };
}

export function lineRange(text: string): LineRange {
  const ends = /^(-?[1-9]\d{0,14})?:(-?[1-9]\d{0,14})?$/.exec(text);
  if (!ends) throw new InvalidArgumentError('Give line numbers from 1, as in 100:200, 100:, :200 or -10:.');
  const [from, to] = ends.slice(1).map((end) => (end ? Number(end) : undefined));
  if (from && to && from * to > 0 && from > to)
    throw new InvalidArgumentError('The range ends before it starts.');
  return { from, to };
}

export function encodingName(text: string): string {
  const encoding = canonicalEncoding(text);
  if (!encoding) throw new InvalidArgumentError(`Give one of ${ENCODINGS.join(', ')}.`);
  return encoding;
}

export function separator(shortest: number): (text: string) => string {
  return (typed) => {
    const text = unescapeSeparator(typed);
    if (text.length >= shortest && text.length <= MAX_SEPARATOR_LENGTH) return text;
    throw new InvalidArgumentError(`Give ${shortest} to ${MAX_SEPARATOR_LENGTH} characters.`);
  };
}

/** For an option that can be given more than once. */
export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

export function delimiter(typed: string): string {
  const text = typed === 'tab' ? '\t' : unescapeSeparator(typed);
  if (/^[^"\r\n]$/.test(text)) return text;
  throw new InvalidArgumentError('Give one character other than a quote; \\t is a tab.');
}

export function levelName(text: string): Level {
  const level = levelNamed(text);
  if (!level) throw new InvalidArgumentError(`Give one of ${LEVELS.slice(1).join(', ')}.`);
  return level;
}

export function zones(
  text: string,
  earlier: { glob?: string; zone: Zone }[] = [],
): { glob?: string; zone: Zone }[] {
  const at = text.lastIndexOf('=');
  const zone = zoneNamed(text.slice(at + 1));
  if (!zone || at === 0)
    throw new InvalidArgumentError(
      'Give an offset such as +02:00, or a name such as Europe/Berlin, UTC or local.',
    );
  return [...earlier, { glob: at < 0 ? undefined : text.slice(0, at), zone }];
}

export function step(text: string): number | 'auto' {
  const length = parseLength(text) ?? 0;
  if (text !== 'auto' && !(Number.isInteger(length) && length > 0))
    throw new InvalidArgumentError('Give a step such as 30s, 5m, 1h or 1d, or auto.');
  return text === 'auto' ? text : length;
}

export function size(text: string): number {
  const { kind, amount = 0 } = readQuantity(/^\d+$/.test(text) ? `${text}B` : text) ?? {};
  if (kind !== 'size' || amount < 1) throw new InvalidArgumentError('Give a size such as 500MB or 50GiB.');
  return Math.floor(amount);
}

export function ranking(text: string): { field?: string; statistic: Statistic } {
  const at = text.lastIndexOf(':');
  const all = [...STATISTICS, ...PERCENTILES];
  const statistic = all.find((name) => name === text.slice(at + 1));
  if (!statistic)
    throw new InvalidArgumentError(`Give one of ${all.join(', ')}, after FIELD: if there are several.`);
  return { field: at < 0 ? undefined : text.slice(0, at), statistic };
}

export function fieldNames(text: string, earlier: string[] = []): string[] {
  const names = [...earlier, ...text.split(',').map((name) => name.trim())];
  if (names.includes('') || names.length > MAX_COLUMNS)
    throw new InvalidArgumentError(`Give 1 to ${MAX_COLUMNS} names, with commas between them.`);
  return names;
}
