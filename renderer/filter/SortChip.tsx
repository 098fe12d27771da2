import { ArrowDown, ArrowUp, X } from 'lucide-react';
import type { ReactElement } from 'react';
import { useStore } from 'zustand';
import { formatCount } from '../../shared/format';
import { showControls } from '../../shared/placeholders';
import type { Tab } from '../state/tab';
import type { TabState } from '../state/tab-state';

function describeStage({ matches, status }: TabState): string {
  const sorted = matches?.sorted?.rows ?? 0;
  if (matches?.isFinal && sorted >= matches.rows) return 'Sorted';
  if (status.hasWork && !status.isPaused) return 'Sorting';
  return sorted > 0 ? `First ${formatCount(sorted)} sorted` : 'Not yet sorted';
}

/** Says what the matches are sorted by and how far that has got, and takes the sort off. */
export function SortChip({ tab }: { tab: Tab }): ReactElement | undefined {
  const sort = useStore(tab.store, ({ sorting }) => sorting);
  const stage = useStore(tab.store, describeStage);
  if (!sort) return undefined;
  const Arrow = sort.descending ? ArrowDown : ArrowUp;
  const text = `${stage} by ${showControls(sort.by)}`;
  return (
    <button
      type="button"
      className="sort-chip"
      aria-label={`${text}, ${sort.descending ? 'descending' : 'ascending'}. Remove the sort`}
      title="Remove the sort"
      onClick={() => tab.setFilter({ sort: undefined })}
    >
      <Arrow size={12} />
      <span className="clipped">{text}</span>
      <X size={12} />
    </button>
  );
}
