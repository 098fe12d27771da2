import { positiveTerms, type Query, type Term } from '../../../shared/query/query';
import { spellFieldPart } from '../../../shared/query/spell';
import type { Notice } from '../../../shared/status';
import { isCancellation } from '../base/errors';
import type { Snapshot } from '../base/snapshot';
import type { File } from '../files/file';
import type { Work } from '../threads/executor';
import type { View } from '../view/view';

// Why a query may have found nothing. None of this runs while there is a match.

/** A hint is not worth a second reading of a large file, or of a large set. */
const SEARCHED_BYTES = 32 * 1024 * 1024;
const SEARCHED_FILES = 64;
/** As many as a thread keeps matchers for. */
const MAX_LITERALS = 4;
const MAX_LITERAL_LENGTH = 200;

const hint = (message: string, path = ''): Notice => ({ kind: 'hint', path, message, isError: false });

function regexHints(query: Query): Notice[] {
  const typed = positiveTerms(query).flatMap((term) =>
    term.kind === 'regex' ? (term.typed ?? term.pattern) : [],
  );
  const hasEdges = typed.some((pattern) => pattern.match(/\\./gs)?.some((escape) => /[<>]/.test(escape)));
  return hasEdges
    ? [hint(String.raw`in a regex, \< and \> are the characters < and >; the edge of a word is \b`)]
    : [];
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

async function escapeHints(view: View, { executor, signal }: Work): Promise<Notice[]> {
  const { query, filter, document } = view;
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
    const where = filter.mode === 'keywords' ? '' : 'as keywords, ';
    return [
      hint(
        `${path}: ${literal} is written there as ${spelling}; ${where}try ${spellFieldPart(field, literal)}`,
        path,
      ),
    ];
  }
  return [];
}

/** For a view that has been counted to its end. */
export async function hintsFor(view: View, work: Work): Promise<Notice[]> {
  if (view.totals().matches > 0 || view.maxMatches === 0) return [];
  return [...regexHints(view.query), ...(await escapeHints(view, work))];
}

/** The hints for the view that a window shows. They are looked for once, when it proves empty. */
export class LiveHints {
  private last?: { view: View; contentId: number; hints: Notice[]; controller: AbortController };

  constructor(
    private readonly lifetime: AbortSignal,
    private readonly onChange: () => void,
  ) {}

  of(view: View | undefined, isFinal: boolean): Notice[] {
    const isEmpty = view?.totals().matches === 0;
    if (
      this.last &&
      !(isEmpty && this.last.view === view && this.last.contentId === view.document.contentId)
    ) {
      this.last.controller.abort();
      this.last = undefined;
    }
    if (!this.last && isEmpty && isFinal) this.lookFor(view);
    return this.last?.hints ?? [];
  }

  private lookFor(view: View): void {
    const controller = new AbortController();
    const last = { view, contentId: view.document.contentId, hints: [] as Notice[], controller };
    const signal = AbortSignal.any([controller.signal, this.lifetime]);
    this.last = last;
    hintsFor(view, { executor: view.context.lanes.scan, signal }).then(
      (hints) => {
        last.hints = hints;
        if (hints.length > 0 && !signal.aborted) this.onChange();
      },
      // It can only have been cancelled.
      () => undefined,
    );
  }
}
