import type { FieldOptions } from '../../../shared/fields';
import type { File } from '../files/file';
import type { TimeIndex } from '../files/time/time-index';
import type { Scheme } from '../worker/fields/scheme';
import type { TallySpec } from '../worker/summary/template-tally';
import type { Learnt } from '../worker/templates/template-set';
import type { TemplateSubtotal } from '../worker/templates/template-totals';

/** A count of all of a document's skeletons, which the pass that reads its times does too, as far as it can. */
export interface Rider {
  /** Nothing for a file that it has to read by itself. */
  wishFor(file: File): { tally: TallySpec; scheme: Scheme } | undefined;
  take(
    file: File,
    index: TimeIndex,
    blocks: { first: number; count: number },
    subtotal: TemplateSubtotal,
  ): void;
}

/** Where a view that names `_template` gets its document's templates. How the files are split says what a message is. */
export interface TemplateSource {
  readonly rider?: Rider;
  knownFor(fields?: FieldOptions): Learnt | undefined;
  /** Learns them, and pauses now and then. */
  learnSteps(fields: FieldOptions | undefined, signal: AbortSignal): AsyncGenerator<void>;
  /** How far that has got. */
  bytesDoneIn(file: File): number;
}
