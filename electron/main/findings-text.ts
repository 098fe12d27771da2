import { formatCount } from '../../shared/format';
import type { FindingsFormat } from '../../shared/ipc';
import { showControls } from '../../shared/placeholders';

export interface Finding {
  file: string;
  /** From 1. */
  line: number;
  time?: string;
  text: string;
  /** Set if the text is only a stretch of the line: where that starts, from 0. */
  from?: number;
  note?: string;
}

export interface Findings {
  title: string;
  /** Such as the query, each with its name. */
  facts: [name: string, value: string][];
  findings: Finding[];
}

function longestRunOfBackticks(text: string): number {
  return (text.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 0);
}

function codeSpan(text: string): string {
  const ticks = '`'.repeat(longestRunOfBackticks(text) + 1);
  const pad = /^[` ]|[` ]$/.test(text) ? ' ' : '';
  return ticks + pad + text + pad + ticks;
}

function codeBlock(text: string): string {
  const fence = '`'.repeat(Math.max(3, longestRunOfBackticks(text) + 1));
  return `${fence}text\n${text}\n${fence}`;
}

/** Also what a tracker would make a link, a mention or an emoji of. */
const escapeMarkdown = (text: string): string =>
  text.replace(/[\\`*_~[\]<>&|$#@]|:(?=\/\/|[a-z+-])|(?<=www)\./gi, '\\$&');

function quoteOf({ file, line, time, text, from }: Finding): string {
  const end =
    from === undefined
      ? ''
      : ` [only characters ${formatCount(from + 1)} to ${formatCount(from + text.length)}]`;
  return showControls(`${file}:${line}${time ? ` [${time}]` : ''} ${text}${end}`);
}

/** A line with a note is a group by itself, so that it is plain which line the note is about. */
function groupsOf(findings: Finding[]): Finding[][] {
  const groups: Finding[][] = [];
  for (const [at, finding] of findings.entries()) {
    if (at === 0 || finding.note || findings[at - 1]!.note) groups.push([]);
    groups.at(-1)!.push(finding);
  }
  return groups;
}

/** In Markdown, all that comes from a file or a query is code, which nothing in it can end. */
export function formatFindings({ title, facts, findings }: Findings, format: FindingsFormat): string {
  const isMarkdown = format === 'markdown';
  const code = (text: string): string => (isMarkdown ? codeSpan : String)(showControls(text));
  const groups = groupsOf(findings).map((group) => {
    const quotes = group.map(quoteOf).join('\n');
    const note = showControls(group.at(-1)!.note ?? '');
    if (!isMarkdown) return note ? `${quotes}\n    Note: ${note}` : quotes;
    return codeBlock(quotes) + (note ? `\n\n**Note:** ${escapeMarkdown(note)}` : '');
  });
  const head = [
    `${isMarkdown ? '### ' : ''}Findings in ${code(title)}`,
    facts.map(([name, value]) => `${isMarkdown ? '- ' : ''}${name}: ${code(value)}`).join('\n'),
  ];
  return `${[...head, ...groups].join('\n\n')}\n`;
}
