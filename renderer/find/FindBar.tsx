import './find.css';
import { CaseSensitive, ChevronDown, ChevronUp, TextSearch, WholeWord, X } from 'lucide-react';
import type { KeyboardEvent, ReactElement } from 'react';
import { useStore } from 'zustand';
import { formatCount } from '../../shared/format';
import { changeFind, closeFind, FIND_ID, stepToFound } from '../actions/find';
import { CommandButton } from '../commands/CommandButton';
import type { Tab } from '../state/tab';
import type { TabState } from '../state/tab-state';
import { Choice } from '../ui/Form';
import { IconButton } from '../ui/IconButton';

/** The rest of the lines may have what the matches lack. */
const hasNoneInMatches = ({ found, matches, find, findProblem }: TabState): boolean =>
  found?.isFinal === true && found.count === 0 && matches !== undefined && !find.isEverywhere && !findProblem;

function describeFound(state: TabState): string {
  const { found, currentFound, findProblem } = state;
  if (!found || findProblem) return '';
  if (hasNoneInMatches(state)) return '0 found in the matches';
  const count = formatCount(found.count);
  const text =
    currentFound?.viewId === found.viewId
      ? `${formatCount(currentFound.number)} of ${count}`
      : `${count} found`;
  return found.isFinal ? text : `${text} so far`;
}

export function FindBar({ tab }: { tab: Tab }): ReactElement {
  const { query, caseSensitive, wholeWord, isEverywhere } = useStore(tab.store, ({ find }) => find);
  const problem = useStore(tab.store, ({ findProblem }) => findProblem);
  const described = useStore(tab.store, describeFound);
  const hasNone = useStore(tab.store, ({ found }) => !found?.count);
  const offersAll = useStore(tab.store, hasNoneInMatches);
  const isFiltered = useStore(tab.store, ({ matches }) => matches !== undefined);
  const mode = useStore(tab.store, ({ filter }) => filter.mode);
  const whole = useStore(tab.store, ({ status }) => (status.set ? 'all the files' : 'the whole file'));
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key !== 'Enter' || event.nativeEvent.isComposing) return;
    event.preventDefault();
    stepToFound(tab, event.shiftKey ? -1 : 1);
  };
  const toggle = (
    name: 'caseSensitive' | 'wholeWord',
    isOn: boolean,
  ): Partial<Parameters<typeof IconButton>[0]> => ({
    'aria-pressed': isOn,
    onMouseDown: (event) => event.preventDefault(),
    onClick: () => changeFind(tab, { [name]: !isOn }),
  });
  return (
    <div className={offersAll ? 'find-bar offers-all' : 'find-bar'}>
      <div className="query-box">
        <TextSearch size={15} className="soft" />
        <div className="query-text">
          <input
            id={FIND_ID}
            type="search"
            aria-label="Find"
            aria-invalid={problem !== undefined}
            placeholder={`Find ${mode === 'regex' ? 'a regex ' : ''}in ${isFiltered && !isEverywhere ? 'the matches' : whole}`}
            autoComplete="off"
            value={query}
            onChange={(event) => changeFind(tab, { query: event.target.value })}
            onKeyDown={onKeyDown}
          />
        </div>
        <span className="figures soft" role="status" aria-label="Found">
          {described}
        </span>
        <IconButton
          {...toggle('caseSensitive', caseSensitive)}
          icon={CaseSensitive}
          label="Find in this case only"
        />
        <IconButton {...toggle('wholeWord', wholeWord)} icon={WholeWord} label="Find whole words only" />
      </div>
      <CommandButton command="findPrevious" icon={ChevronUp} disabled={hasNone} />
      <CommandButton command="findNext" icon={ChevronDown} disabled={hasNone} />
      {isFiltered && (
        <Choice
          checked={isEverywhere}
          onChange={(event) => changeFind(tab, { isEverywhere: event.target.checked })}
        >
          In {whole}
        </Choice>
      )}
      <span className="spacer" />
      <IconButton icon={X} label="Close Find" shortcut="Esc" onClick={() => closeFind(tab)} />
      {problem && (
        <p className="query-problem" role="alert">
          {problem}
        </p>
      )}
    </div>
  );
}
