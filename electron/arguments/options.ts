import { Command, Option } from 'commander';
import { version } from '../../package.json';
import { FIELD_FORMATS, type FieldOptions } from '../../shared/fields';
import { MAX_CONTEXT_LINES } from '../../shared/limits';
import { SYNTAX } from '../../shared/query/syntax';
import type { Statistic } from '../../shared/summary';
import type { Level } from '../../shared/time/levels';
import { DATE_ORDERS, type DateOrder } from '../../shared/time/options';
import type { Zone } from '../../shared/time/zone';
import type { LineRange } from '../../shared/view-spec';
import type { OutputSpec } from './output-spec';
import {
  collect,
  delimiter,
  encodingName,
  fieldNames,
  levelName,
  lineRange,
  ranking,
  separator,
  size,
  step,
  wholeNumber,
  zones,
} from './values';

export interface Flags {
  query?: string[];
  alternative?: string[];
  fixedStrings?: boolean;
  regex?: boolean;
  caseSensitive?: boolean;
  word?: boolean;
  invert?: boolean;
  anyOf?: string[];
  noneOf?: string[];
  afterContext?: number;
  beforeContext?: number;
  context?: number;
  range?: LineRange;
  line?: number;
  unique?: boolean;
  uniqueBy?: string;
  records?: boolean;
  sort?: string;
  descending?: boolean;
  since?: string;
  until?: string;
  level?: Level;
  entries?: boolean;
  merge?: boolean;
  zone?: { glob?: string; zone: Zone }[];
  timeFormat?: string;
  timeField?: string;
  year?: number;
  dateOrder?: DateOrder;
  overview?: boolean;
  histogram?: number | 'auto';
  columns?: string[];
  format?: FieldOptions['format'];
  delimiter?: string;
  header?: boolean;
  pattern?: string;
  decimal?: FieldOptions['decimal'];
  json?: boolean;
  groupBy?: string;
  topWords?: boolean;
  templates?: boolean;
  compare?: boolean;
  top?: number;
  aggregate?: string[];
  percentiles?: boolean;
  rankBy?: { field?: string; statistic: Statistic };
  lookup?: string;
  follow?: boolean;
  glob?: string[];
  searchArchives?: boolean;
  maxUnpacked?: number;
  filesWithMatches?: boolean;
  encoding?: string;
  separator?: string;
  rawEscapes?: boolean;
  spoolDir?: string;
  output?: string;
  force?: boolean;
  append?: boolean;
  outputSeparator?: string;
  print?: boolean;
  lineNumber?: boolean;
  color?: OutputSpec['colour'];
  filename: boolean;
  maxCount?: number;
  count?: boolean;
  countMatches?: boolean;
  info?: boolean;
  remember?: boolean;
  cache: boolean;
}

const EPILOGUE = `
Keywords keep the lines that:
${SYNTAX.map(([typed, meaning]) => `  ${typed.padEnd(26)}${meaning}`).join('\n')}

Exit status: 0 with matches, 1 with none, 2 on an error.`;

const contextLines = wholeNumber(0, MAX_CONTEXT_LINES);

export function describeCommand(): Command {
  const command: Command = new Command('trawl')
    .description(
      'Opens text files of any size in a window. With an output option, answers in the terminal instead.',
    )
    .argument('[PATH...]', 'a file, which may be compressed; a folder; or - for standard input')

    .optionsGroup('Which lines:')
    .option('-q, --query <TEXT>', 'the filter, as keywords unless -F or -E is given', collect)
    .option(
      '-e, --alternative <TEXT>',
      'keep lines that match any of these, each read as -q is; repeatable',
      collect,
    )
    .addOption(new Option('-F, --fixed-strings', 'the whole query is one substring').conflicts('regex'))
    .option('-E, --regex', 'the query is a JavaScript regular expression')
    .option('-s, --case-sensitive', 'match case')
    .option('-i, --ignore-case', 'ignore case, as by default; undoes an earlier -s')
    .option('-w, --word', 'match whole words')
    .option('-v, --invert', 'keep the lines that do not match')
    .option('--any-of <FILE>', 'keep lines with any of these keywords, one a line', collect)
    .option('--none-of <FILE>', 'drop lines with any of these keywords', collect)
    .option('-A, --after-context <N>', 'also N lines after each match', contextLines)
    .option('-B, --before-context <N>', 'also N lines before each match', contextLines)
    .option('-C, --context <N>', 'also N lines on each side', contextLines)
    .option('--range <A:B>', 'only lines A to B of each file; -10: is the last ten', lineRange)
    .addOption(new Option('--unique', 'the first line of each distinct text').conflicts('uniqueBy'))
    .option('--unique-by <FIELD>', 'the first line of each value of the field')
    .option('--records', 'read a table by its records, as the table view does, even if no field is named')
    .option('--sort <FIELD>', 'put the matches in the order of this field; with -m, keep the first N')
    .option('--descending', 'the largest first')
    .option('--glob <PATTERN>', 'which files of a folder or an archive; !PATTERN leaves files out', collect)
    .option('--search-archives', 'also read the archives inside a folder or an archive')
    .option('-f, --follow', 'stay at the end as the file grows; with --print, go on printing')
    .option('--line <N>', 'open the window at this line', wholeNumber(1))

    .optionsGroup('Time, entries and levels:')
    .option('--since <TIME>', 'entries from this time on: 2026-03-14 14:03, 14:03, 15m, start+10m, end-1h')
    .option('--until <TIME>', 'entries before this time; a date alone is included')
    .option(
      '--level <NAME>',
      'entries of this level or worse: trace, debug, info, warn, error, fatal',
      levelName,
    )
    .option('--entries', 'try the query on whole entries, stack traces included, and keep them whole')
    .option('--merge', 'interleave the files by time')
    .option(
      '--zone <[GLOB=]ZONE>',
      "the clock, as an offset or a name; or the zone of some files' stamps",
      zones,
    )
    .option('--time-format <FORMAT>', "the stamps' layout, in strftime's letters; none for no time")
    .option('--time-field <FIELD>', 'the key or column that holds the time')
    .option('--year <N>', 'the year of the last entry, where stamps have none', wholeNumber(1900, 9999))
    .addOption(new Option('--date-order <ORDER>', 'the order of day, month and year').choices(DATE_ORDERS))
    .optionsGroup('How to read:')
    .option('--encoding <NAME>', 'the encoding, where detection is not wanted', encodingName)
    .option('--separator <TEXT>', 'what ends a line; \\0, \\t, \\r and \\n are understood', separator(1))
    .option('--raw-escapes', 'treat ANSI escape sequences as text')
    .addOption(
      new Option('--spool-dir <FOLDER>', 'where pipes and archives are copied to').env('TRAWL_SPOOL_DIR'),
    )
    .option('--max-unpacked <SIZE>', 'the most that one packed file may unpack to, such as 50GiB', size)

    .optionsGroup('How to split fields, where detection is not wanted:')
    .addOption(new Option('--format <NAME>', 'text splits at white space').choices(FIELD_FORMATS))
    .option('--delimiter <C>', 'the character between the cells of a table', delimiter)
    .option('--header', 'the table has a header')
    .option('--no-header', 'the table has none')
    .addOption(
      new Option('--pattern <REGEX>', 'its named groups are the fields; or apache, nginx, syslog').conflicts([
        'format',
        'delimiter',
      ]),
    )
    .addOption(new Option('--decimal <MARK>', 'the decimal mark of numbers').choices(['.', ',']))

    .optionsGroup('Output:')
    .option('-p, --print', 'print the lines')
    .option('-n, --line-number', 'put its number before each printed line')
    .option('--no-filename', 'do not put the path before each printed line')
    .addOption(
      new Option(
        '--color <WHEN>',
        'colour the matches; auto is on a terminal, unless NO_COLOR is set',
      ).choices(['auto', 'always', 'never']),
    )
    .option('-m, --max-count <N>', 'stop after N matching lines in each file', wholeNumber(0))
    .option('-c, --count', 'print the number of matching lines')
    .option('--count-matches', 'print the number of occurrences')
    .option('-l, --files-with-matches', 'print the paths that have a match; with -c, as path:count')
    .option('--info', 'print the size, lines, encoding and line ends of each file as JSON')

    .option(
      '--columns <A,B>',
      'print these fields, such as _time,_level,_file,_line; --output saves them as CSV',
      fieldNames,
    )
    .option('--overview', "print the entries, span of time and levels of each file's matches as JSON")
    .option('--histogram <STEP>', 'count the matches in each step of time: 30s, 5m, 1h, 1d or auto', step)
    .option('-o, --output <FILE>', 'write the lines in their original bytes; - is standard output')
    .addOption(new Option('--force', 'replace that file if it exists').conflicts('append'))
    .option('--append', 'add to that file if it exists')
    .option('--output-separator <TEXT>', 'join the written lines with this text', separator(0))

    .option('--json', 'print records, columns, a histogram or a summary as JSON')

    .optionsGroup('Summaries, which --output saves as CSV or JSON:')
    .addOption(new Option('--group-by <FIELD>', 'count the records with each value').conflicts('topWords'))
    .addOption(new Option('--top-words', 'count each word').conflicts('aggregate'))
    .option('--templates', 'count the entries by what they say, with <*> where that varies')
    .option(
      '--compare',
      'of the templates, only those that are new, more, fewer or gone inside the range of time',
    )
    .option('--top <N>', 'keep the N largest counts', wholeNumber(1))
    .option(
      '--aggregate <FIELD>',
      'count, sum, min, max and mean of its numbers, durations or sizes; repeatable',
      collect,
    )
    .option('--percentiles', 'also p50, p90, p95 and p99')
    .option(
      '--rank-by <[FIELD:]STATISTIC>',
      'rank the groups by an aggregate, such as sum or took:p95',
      ranking,
    )
    .option('--lookup <FILE>', 'add the row of this table whose first column equals the value')

    .optionsGroup('The remembered index:')
    .option('--remember', 'build it for these files now, whatever their size')
    .option('--no-cache', 'neither read nor write it')

    .optionsGroup('Other:')
    .version(version, '-V, --version', 'print the version')
    .helpOption('-h, --help', 'print this help')
    .addHelpText('after', EPILOGUE);
  return command.on('option:ignore-case', () => command.setOptionValue('caseSensitive', false));
}
