import { ACCESS_FRONTS, accessLogWith, ADDRESSES, READY_PATTERNS } from '../../../../shared/fields';
import { MAX_COLUMNS } from '../../../../shared/limits';
import { levelNamed } from '../../../../shared/time/levels';
import { shareOf } from './sample';
import type { Pattern } from './scheme';
import { extrasIn, type Extra } from './tail';

// Access logs and syslog: the ready patterns, fitted to a file's first lines.

/** In the order of their numbers. Those that only some such logs have follow, where the sample shows them. */
const ACCESS_NAMES = [
  'client',
  'user',
  'time',
  'method',
  'path',
  'protocol',
  'status',
  'bytes',
  'referer',
  'agent',
];
const SYSLOG_NAMES = ['time', 'host', 'program', 'pid', 'message'];

const { usual, clientFirst, clientLast } = ACCESS_FRONTS;
const accessLogsWith = (client?: string): RegExp[] =>
  [usual, clientFirst, clientLast].map((front) => new RegExp(accessLogWith(front, client), 's'));
/** Under `--pattern`, a list of addresses with no spaces in it is one client, as scripts expect. */
const ACCESS_LOGS = { named: accessLogsWith(), detected: accessLogsWith(String.raw`[^\s,]+`) };
const SYSLOG = new RegExp(READY_PATTERNS.syslog!, 's');
const FORWARDED = new RegExp(`^${ADDRESSES}$`);

type Match = RegExpExecArray;

const matchesOf = (regex: RegExp, lines: string[]): Match[] =>
  lines.map((line) => regex.exec(line)).filter((match) => match !== null);
const shownIn = (matches: Match[], names: string[]): string[] =>
  names.filter((name) => matches.some(({ groups }) => groups![name] !== undefined));

function fitAccessLog(lines: string[], [first, ...others]: RegExp[]): { pattern: Pattern; matches: Match[] } {
  const requests = lines.filter((line) => line.includes('] "'));
  let regex = first!;
  let matches = matchesOf(regex, requests);
  // Two addresses are a client and its proxy, unless other lines have a host's name in the first one's place.
  const hosts = matches.flatMap(({ groups }) => groups!.vhost ?? []);
  let isOpen = hosts.length > 0 && hosts.every((host) => FORWARDED.test(host));
  for (const other of isOpen || matches.length < requests.length ? others : []) {
    const found = matchesOf(other, requests);
    if (found.length + Number(isOpen) > matches.length) [regex, matches, isOpen] = [other, found, false];
  }
  const names = [...ACCESS_NAMES, ...shownIn(matches, ['vhost', 'forwarded'])];
  return { pattern: { kind: 'pattern', label: 'Access log', source: regex.source, names }, matches };
}

function fitSyslog(lines: string[]): { pattern: Pattern; matches: Match[] } {
  const matches = matchesOf(SYSLOG, lines);
  const names = [...SYSLOG_NAMES, ...shownIn(matches, ['priority', 'msgid', 'data'])];
  return { pattern: { kind: 'pattern', label: 'syslog', source: SYSLOG.source, names }, matches };
}

/** The ready pattern of that name, if there is one. */
export function readyPattern(name: string, lines: string[]): Pattern | undefined {
  if (!Object.hasOwn(READY_PATTERNS, name)) return undefined;
  return (name === 'syslog' ? fitSyslog(lines) : fitAccessLog(lines, ACCESS_LOGS.named)).pattern;
}

function kindOf(column: Extra[], isFirst: boolean): 'addresses' | 'seconds' | 'whole' | 'host' | undefined {
  const values = column.map(({ value }) => value).filter((value) => value !== '-' && value !== '');
  const are = (pattern: RegExp): boolean => shareOf(values, (value) => pattern.test(value)) > 0.8;
  // nginx's own configuration ends in the forwarded addresses, which most requests lack.
  if (values.length === 0) return isFirst && column[0]!.isQuoted ? 'addresses' : undefined;
  if (are(/^\d+$/)) return 'whole';
  if (are(/^\d+(?:\.\d+)?(?:[mµun]?s)?(?:, [\d.]+)*$/)) return 'seconds';
  if (are(FORWARDED) && !are(/^[\d.]+:\d+$/)) return 'addresses';
  return are(/^[a-z][\w-]*(?:\.[\w-]+)+(?::\d+)?$/i) ? 'host' : undefined;
}

/** Columns are named for what they hold, or else numbered. */
function namesOfColumns(rows: Extra[][], taken: string[]): string[] {
  const kinds = Array.from({ length: Math.max(0, ...rows.map((row) => row.length)) }, (_, at) =>
    kindOf(
      rows.flatMap((row) => row[at] ?? []),
      at === 0,
    ),
  );
  // Beside other numbers, a whole one is as likely a size.
  const isLone = kinds.filter((kind) => kind === 'whole' || kind === 'seconds').length === 1;
  const choices = {
    addresses: ['forwarded'],
    seconds: ['request_time', 'upstream_time'],
    whole: isLone ? ['request_time'] : [],
    host: ['vhost'],
  };
  const names: string[] = [];
  for (const kind of kinds) {
    const name = kind && choices[kind].find((each) => !taken.includes(each) && !names.includes(each));
    names.push(name ?? `extra${names.length + 1}`);
  }
  return names;
}

function withExtras(pattern: Pattern, matches: Match[]): Pattern {
  const rows = matches.map((match) => extrasIn(match.input, match[0].length));
  const keys = rows.flatMap((row) => row.flatMap(({ key }) => key ?? []));
  const columns = namesOfColumns(
    rows.map((row) => row.filter(({ key }) => key === undefined)),
    [...pattern.names, ...keys],
  );
  if (columns.length + keys.length === 0) return pattern;
  const names = [...new Set([...pattern.names, ...columns, ...keys])].slice(0, MAX_COLUMNS);
  return { ...pattern, names, tail: { columns } };
}

/** The pattern takes any two words after a time, and an application's own log has a level or a sentence there. */
function isSurelySyslog({ groups }: Match): boolean {
  const { host, program = '' } = groups!;
  if (host === undefined) return true;
  return /^\w[\w.:-]*$/.test(host) && !levelNamed(host) && /^[^\s=]*$/.test(program) && !levelNamed(program);
}

/** Of lines that start entries. */
export function detectKnownLog(lines: string[]): Pattern | undefined {
  const isMost = (matches: Match[]): boolean => matches.length > 0 && matches.length >= lines.length / 2;
  const access = fitAccessLog(lines, ACCESS_LOGS.detected);
  if (isMost(access.matches.filter(({ groups }) => /\d:\d\d/.test(groups!.time!))))
    return withExtras(access.pattern, access.matches);
  const syslog = fitSyslog(lines);
  return isMost(syslog.matches.filter(isSurelySyslog)) ? syslog.pattern : undefined;
}
