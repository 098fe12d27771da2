import './status.css';
import type { ReactElement } from 'react';
import { useStore } from 'zustand';
import { escapeSeparator } from '../../shared/encodings';
import { formatBytes, formatCount, formatDuration, plural } from '../../shared/format';
import { showControls } from '../../shared/placeholders';
import { templatesIn } from '../../shared/query/template-terms';
import { WAITING, type TabStatus } from '../../shared/status';
import { describeZone } from '../../shared/time/zone';
import { ProgressView } from '../commands/ProgressView';
import { runCommand } from '../commands/run';
import { useApp } from '../hooks/stores';
import { describeRemembered } from '../state/remembered';
import type { Tab } from '../state/tab';
import { isRefused } from '../state/tab-state';
import { TimeBetween } from './TimeBetween';
import { Toast } from './Toast';

const soFar = (isFinal: boolean): string => (isFinal ? '' : ' so far');

const LETTERS: Record<string, string> = {
  Y: 'YYYY',
  y: 'YY',
  m: 'MM',
  b: 'Mon',
  d: 'DD',
  a: 'Day',
  H: 'hh',
  M: 'mm',
  S: 'ss',
  f: 'fff',
  p: ' AM',
  Z: ' zone',
  s: 'epoch',
};

/** For those who do not know strftime. */
const spellOut = (layout: string): string =>
  layout.replace(/%(.)/g, (whole, letter: string) => LETTERS[letter] ?? whole);

function describeFormat({ encoding = 'utf-8', lineEnd, read }: TabStatus): string {
  const ends = { lf: 'LF', crlf: 'CRLF', cr: 'CR', mixed: 'Mixed line ends', none: '' }[lineEnd];
  return [encoding.toUpperCase(), read.separator ? `"${escapeSeparator(read.separator)}"` : ends]
    .filter(Boolean)
    .join(' · ');
}

export function StatusBar({ tab }: { tab: Tab }): ReactElement {
  const status = useStore(tab.store, (state) => state.status);
  const matches = useStore(tab.store, (state) =>
    state.sorting?.isAlone || (state.filterProblem && !(state.matches?.isFinal && state.matches.count > 0))
      ? undefined
      : state.matches,
  );
  const format = useStore(tab.store, ({ fields, records, panel }) =>
    fields?.isStructured || records || panel === 'summary' ? fields?.label : undefined,
  );
  const records = useStore(tab.store, (state) => state.records);
  const task = useApp((state) => state.workspace?.task);
  const { set, time } = status;
  // A template's count is of entries, also where its matches have to be lines.
  const entries = useStore(tab.store, ({ filter, status: { templates } }) =>
    templatesIn(filter, 'chosen').length > 0 ? templates?.entries : undefined,
  );
  const progress = task ?? (status.isWaiting ? undefined : status.progress);
  // Unpacking may wait for an answer while other work goes on.
  const isAsked = status.notices.some(({ kind }) => kind === 'question');
  const isCounted = records?.isFinal && status.isIndexed;
  // Lines that are no record's first. With more of them than headers, a match may be more than a line.
  const spare = isCounted ? status.lineCount - records.count : 0;
  const noun = spare > (set?.files ?? 1) ? 'matching record' : 'matching line';
  if (isRefused(status) && !status.isPaused)
    return (
      <footer className="status-bar">
        <span className="spacer" />
        <Toast />
      </footer>
    );
  return (
    <footer className="status-bar">
      <p className="totals figures" role="status" aria-label="Totals" aria-busy={status.hasWork}>
        <span>
          {plural(status.lineCount, 'line') + soFar(status.isIndexed)}
          {set && !matches && ` in ${plural(set.files, 'file')}`}
        </span>
        {spare > 0 && !matches && (
          <>
            <span className="soft"> · </span>
            {plural(records!.count, 'record')}
          </>
        )}
        {matches && (
          <>
            <span className="soft"> · </span>
            <strong>
              {(matches.countsEntries
                ? plural(matches.count, 'matching entry', 'matching entries')
                : plural(matches.count, noun)) + soFar(matches.isFinal)}
            </strong>
            {entries !== undefined &&
              entries !== matches.count &&
              ` of ${plural(entries, 'entry', 'entries')}`}
            {set && ` in ${formatCount(set.withMatches)} of ${plural(set.files, 'file')}`}
            {matches.seconds !== undefined && (
              <span className="soft">, {formatDuration(matches.seconds)}</span>
            )}
          </>
        )}
      </p>
      {time && <TimeBetween tab={tab} />}
      <div className="work">
        {status.isWaiting && (
          <span className="badge clipped" role="status">
            {WAITING}
          </span>
        )}
        {progress && <ProgressView progress={progress} />}
        {(!progress || isAsked) && !status.isWaiting && status.isPaused && (
          <>
            <span className="badge">Partial</span>
            <button type="button" className="button small" onClick={() => runCommand('resume')}>
              Resume
            </button>
          </>
        )}
      </div>
      <Toast />
      <span className="figures soft when-roomy">{formatBytes(status.bytes)}</span>
      {status.remembered && !status.remembered.progress && (
        <button
          type="button"
          className="text-button when-roomy"
          title="About the remembered index"
          onClick={() => runCommand('remembered')}
        >
          {describeRemembered(status.remembered)}
        </button>
      )}
      {(time ?? status.read.time) && (
        <button
          type="button"
          className="text-button clipped when-roomy"
          title={[...(time?.details ?? []), 'Change how time is read'].join('\n')}
          onClick={() => runCommand('timeOptions')}
        >
          {time ? `Time in ${describeZone(time.clock)} · ${showControls(spellOut(time.layout))}` : 'No time'}
        </button>
      )}
      {format && (
        <button
          type="button"
          className="text-button when-roomy"
          title="Change how lines are split into fields"
          onClick={() => runCommand('fieldOptions')}
        >
          {format}
        </button>
      )}
      <button
        type="button"
        className="text-button when-roomy"
        title="Change the encoding or the separator"
        onClick={() => runCommand('readOptions')}
      >
        {set && !status.read.encoding ? 'Encodings detected' : describeFormat(status)}
      </button>
    </footer>
  );
}
