import { unicodeForms, type Query, type Term } from './query';

/** Whether every line that contains `longer`, in any of its forms, contains `shorter`. */
function contains(longer: string, shorter: string): boolean {
  const parts = unicodeForms(shorter);
  return unicodeForms(longer).every((form) => parts.some((part) => form.includes(part)));
}

function termImplies(next: Term, last: Term, wholeWord: boolean): boolean {
  if (next.kind !== last.kind || next.negated !== last.negated) return false;
  if (next.kind === 'literal' && last.kind === 'literal' && !wholeWord) {
    return next.negated ? contains(last.text, next.text) : contains(next.text, last.text);
  }
  return JSON.stringify(next) === JSON.stringify(last);
}

/** True only when every line that matches `next` is sure to match `last`. */
export function implies(next: Query, last: Query): boolean {
  if (next.invert || last.invert) return false;
  if (next.caseSensitive !== last.caseSensitive || next.wholeWord !== last.wholeWord) return false;
  const spellBranches = ({ branches, clauses }: Query): string => JSON.stringify([branches, clauses.at(-1)]);
  // Branches ask more than their clause does.
  if (last.branches && spellBranches(next) !== spellBranches(last)) return false;
  return last.clauses.every((lastClause) =>
    next.clauses.some((nextClause) =>
      nextClause.every((term) => lastClause.some((lastTerm) => termImplies(term, lastTerm, next.wholeWord))),
    ),
  );
}
