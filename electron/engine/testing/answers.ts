import { join } from 'node:path';
import type { SummarySpec } from '../../../shared/summary';
import { NO_FILTER, type FilterSpec, type ReadOptions } from '../../../shared/view-spec';
import type { Controls, Lines, Outcome } from '../session/job-runner';
import type { Session } from '../session/session';
import { folderOf, inTerminal, TEXT_STYLE, type Bench } from './fronts';

// What the terminal says of some small files.

export interface Answer {
  text: string;
  /** Without the files' folder. */
  notices: string[];
}

export type Files = string | Record<string, string>;
type Setup = Bench & { read?: ReadOptions; maxMatches?: number };

export function answerOf(
  files: Files,
  filter: Partial<FilterSpec>,
  { read = {}, maxMatches, ...bench }: Setup,
  job: (jobs: Session['jobs'], lines: Lines, controls: Controls) => Promise<Outcome>,
): Promise<Answer> {
  const contents = typeof files === 'string' ? { a: files } : files;
  const folder = folderOf(contents);
  const paths = Object.keys(contents).map((name) => join(folder, name));
  return inTerminal({ paths, read }, bench, async ({ jobs }, terminal) => {
    const { notices } = await job(
      jobs,
      { filter: { ...NO_FILTER, ...filter }, maxMatches },
      terminal.controls,
    );
    return {
      text: terminal.text,
      notices: notices.map(({ message }) => message.replaceAll(join(folder, '/'), '')),
    };
  });
}

export function printedOf(
  files: Files,
  filter: Partial<FilterSpec>,
  setup: Setup = {},
  style = TEXT_STYLE,
): Promise<Answer> {
  return answerOf(files, filter, setup, (jobs, lines, controls) => jobs.print(lines, style, controls));
}

export function summaryOf(
  files: Files,
  spec: SummarySpec,
  setup: Setup = {},
  filter: Partial<FilterSpec> = {},
): Promise<Answer> {
  return answerOf(files, filter, setup, (jobs, lines, controls) =>
    jobs.summarise({ ...lines, spec }, { format: 'json' }, controls),
  );
}
