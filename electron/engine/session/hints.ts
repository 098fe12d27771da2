import { setTimeout as sleep } from 'node:timers/promises';
import { tokensOf } from '../../../shared/query/keywords';
import { positiveTerms, type Term } from '../../../shared/query/query';
import { spellFieldPart, withKeywords } from '../../../shared/query/spell';
import type { Notice } from '../../../shared/status';
import type { FilterSpec } from '../../../shared/view-spec';
import { isCancellation } from '../base/errors';
import type { Snapshot } from '../base/snapshot';
import type { File } from '../files/file';
import type { Work } from '../threads/executor';
import type { View } from '../view/view';
import { diagnose, hint, withQuery, type Trial } from './diagnosis';
import { trialsInWindow } from './trials';
import type { Workshop } from './workshop';

// Why a query may have found nothing. None of this runs while there is a match.

/** A hint is not worth a second reading of a large file, or of a large set. */
const SEARCHED_BYTES = 32 * 1024 * 1024;
const SEARCHED_FILES = 64;
/** As many as a thread keeps matchers for. */
const MAX_LITERALS = 4;
const MAX_LITERAL_LENGTH = 200;

/** Trials would only be cut short by the next key. */
const TYPING_MILLISECONDS = 150;
const RETRY_MILLISECONDS = 5000;

function regexHints({ query }: View, filter: FilterSpec): Notice[] {
  const typed = positiveTerms(query).flatMap((term) =>
    term.kind === 'regex' ? (term.typed ?? term.pattern) : [],
  );
  const mend = (pattern: string): string => pattern.replace(/\\./gs, (escape) => escape.replace(/[<>]/, 'b'));
  if (typed.every((pattern) => mend(pattern) === pattern)) return [];
  const cause = String.raw`in a regex, \< and \> are the characters < and >; the edge of a word is \b`;
  const mended = { ...filter, query: mend(filter.query) };
  const offer =
    mended.query === filter.query ? undefined : { cause, label: mended.query, isQuery: true, filter: mended };
  return [{ ...hint(cause), offer }];
}

function literalsOf(term: Term): string[] {
  if (term.kind === 'literal') return [term.text];
  if (term.kind === 'list') return term.keywords.slice(0, MAX_LITERALS);
  // A regex that is only text.
  return term.kind === 'regex' && /^(?:[^\\^$.*+?()[\]{}|]|\\[^\dA-Za-z])+$/.test(term.pattern)
    ? [term.pattern.replace(/\\(.)/gs, '$1')]
    : [];
}

/** Of a pipe or an archive that has gone by, only the start has been kept. */
function readablePartOf(file: File, { context }: View): Snapshot | undefined {
  const { snapshot } = file;
  if (!snapshot || file.isSkipped || file.failure || file.isWalked) return undefined;
  if (file.kind === 'plain' || !file.rules.isStrict) return snapshot;
  const opening = context.catalog.spool?.openingOf(file);
  return (
    opening && {
      ...snapshot,
      handle: { ring: opening.buffer, base: 0 },
      size: opening.end - snapshot.format.markBytes,
    }
  );
}

async function escapeHints(view: View, filter: FilterSpec, { executor, signal }: Work): Promise<Notice[]> {
  const { query, document } = view;
  const isOdd = (literal: string): number => Number(/[^\w ]/.test(literal));
  const literals = positiveTerms(query)
    .flatMap(literalsOf)
    .filter(({ length }) => length <= MAX_LITERAL_LENGTH)
    .sort((a, b) => isOdd(b) - isOdd(a))
    .slice(0, MAX_LITERALS);
  const files = literals.length > 0 ? document.files.slice(0, SEARCHED_FILES) : [];
  for (const file of files) {
    const snapshot = readablePartOf(file, view);
    if (!snapshot || snapshot.size <= 0) continue;
    const { path } = file;
    const blocks = Math.ceil(
      Math.min(snapshot.size, SEARCHED_BYTES / files.length) / snapshot.layout.blockBytes,
    );
    const input = {
      snapshot,
      path,
      options: filter.fields ?? {},
      literals,
      caseSensitive: query.caseSensitive,
      blocks,
    };
    const hidden = await executor.run('findHidden', input, signal).catch((error: unknown) => {
      // A file that has gone since must not spoil an answer that is whole.
      if (isCancellation(error)) throw error;
    });
    if (!hidden) continue;
    const { literal, spelling, field } = hidden;
    const term = spellFieldPart(field, literal);
    const { query: typed } = withKeywords(filter);
    const token = [...tokensOf(typed)].find((each) => each.term && literalsOf(each.term).includes(literal));
    const notice = withQuery(`${literal} is written there as ${spelling}`, filter, term, path);
    // The window's button keeps the other terms.
    const whole = token && typed.slice(0, token.start) + term + typed.slice(token.end);
    return [{ ...notice, offer: whole ? withQuery(notice.offer!.cause, filter, whole).offer : undefined }];
  }
  return [];
}

/** For a view that has been counted to its end. Filters that are spelled otherwise may share one. */
export async function hintsFor(
  view: View,
  work: Work,
  keeps: Trial,
  filter = view.filter,
): Promise<Notice[]> {
  const { document, context } = view;
  if (view.totals().matches > 0 || view.maxMatches === 0 || document.totals().bytes === 0) return [];
  const known = [...regexHints(view, filter), ...(await escapeHints(view, filter, work))];
  // An unknown field or a file that cannot be read has a notice of its own.
  if (known.length > 0 || document.files.every((file) => file.failure || view.fields?.refuses(file)))
    return known;
  const { times } = context.catalog;
  const mayBeLog = document.files.some((file) => times.indexOf(file)?.hasTime !== false);
  return [(await diagnose(filter, mayBeLog, keeps)) ?? []].flat();
}

/** The hints for the view that a window shows. They are looked for when it proves empty, and now and then as it grows. */
export class LiveHints {
  private last?: {
    view: View;
    filter: FilterSpec;
    contentId: number;
    revision: number;
    at: number;
    hints: Notice[];
    controller: AbortController;
  };

  constructor(
    private readonly workshop: Workshop,
    private readonly lifetime: AbortSignal,
    private readonly onChange: () => void,
  ) {}

  of(view: View | undefined, filter: FilterSpec, isFinal: boolean): Notice[] {
    const { last } = this;
    const isEmpty = view?.totals().matches === 0;
    if (
      last &&
      !(isEmpty && last.view === view && last.filter === filter && last.contentId === view.document.contentId)
    ) {
      this.cancel();
      this.last = undefined;
    }
    // New lines may have the term that was missing.
    const isOld =
      last && last.revision !== view?.document.revision && performance.now() > last.at + RETRY_MILLISECONDS;
    if ((!this.last || isOld) && isEmpty && isFinal) this.lookFor(view, filter);
    return this.last?.hints ?? [];
  }

  cancel(): void {
    this.last?.controller.abort();
  }

  private lookFor(view: View, filter: FilterSpec): void {
    const controller = new AbortController();
    const { contentId, revision } = view.document;
    const last = {
      view,
      filter,
      contentId,
      revision,
      at: Infinity,
      hints: this.last?.hints ?? [],
      controller,
    };
    const signal = AbortSignal.any([controller.signal, this.lifetime]);
    const work = { executor: view.context.lanes.scan, signal };
    this.last = last;
    sleep(TYPING_MILLISECONDS, undefined, { signal })
      .then(() => hintsFor(view, work, trialsInWindow(view, this.workshop, signal), filter))
      .then(
        (hints) => {
          const isNews = hints.length + last.hints.length > 0;
          Object.assign(last, { hints, at: performance.now() });
          if (isNews && !signal.aborted) this.onChange();
        },
        // It can only have been cancelled.
        () => undefined,
      );
  }
}
