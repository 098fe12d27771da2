import type { SplitStatus } from '../../shared/status';
import type { Tab } from './tab';

/** Two tabs side by side. */
export interface Split {
  left: Tab;
  right: Tab;
  isInStep: boolean;
}

export const isOneDocument = ({ left, right }: Split): boolean => left.session === right.session;

export function otherSideOf(split: Split | undefined, tab: Tab | undefined): Tab | undefined {
  return tab === split?.left ? split?.right : tab === split?.right ? split?.left : undefined;
}

export function statusOfSplit(split: Split): SplitStatus {
  const { left, right, isInStep } = split;
  return { leftId: left.id, rightId: right.id, isOneDocument: isOneDocument(split), isInStep };
}
