import type { FieldOptions } from '../../../shared/fields';
import type { Notice } from '../../../shared/status';
import type { File } from '../files/file';
import { shapeKeyOf, type Shape } from '../files/shape';
import { builtInOf } from '../worker/fields/built-in';
import { indexOfName } from '../worker/fields/scheme';

const LISTED_NAMES = 40;

/** The fields that a view uses, and what each file has been found to have. */
export class ViewFields {
  readonly key: string;
  private readonly refusals = new WeakMap<Shape, boolean>();

  constructor(
    readonly options: FieldOptions,
    readonly names: string[] = [],
    private readonly caseSensitive = false,
  ) {
    this.key = shapeKeyOf(options);
  }

  shapeOf(file: File): Shape | undefined {
    const shape = file.shapes.get(this.key);
    return shape?.provisionalAt && file.rules.isStrict ? undefined : shape;
  }

  /** Whether the file is a table that lacks one of the names, and so has no matches. */
  refuses(file: File): boolean {
    const shape = this.shapeOf(file);
    if (!shape || file.size === 0) return false;
    if (!this.refusals.has(shape)) this.refusals.set(shape, this.noticeFor(file)?.isError ?? false);
    return this.refusals.get(shape)!;
  }

  doubtsAbout(file: File): Notice[] {
    const { path } = file;
    const doubts = this.shapeOf(file)?.scheme.doubts ?? [];
    return doubts.map(({ kind, text }) => ({ kind, path, message: `${path}: ${text}`, isError: false }));
  }

  /** Says that a name is not among the file's fields. Only a table can be sure of that, and only there is it an error. */
  noticeFor(file: File): Notice | undefined {
    const scheme = this.shapeOf(file)?.scheme;
    if (!scheme || file.size === 0) return undefined;
    const fold = (name: string): string => (this.caseSensitive ? name : name.toLowerCase());
    const isKnown = (name: string): boolean =>
      builtInOf(scheme, name, this.caseSensitive) !== undefined ||
      indexOfName(scheme.names, name, this.caseSensitive) >= 0 ||
      // A dot leads into an object, or into JSON that a field holds as text.
      (scheme.kind !== 'text' &&
        scheme.names
          .map(fold)
          .some(
            (other) =>
              fold(name).startsWith(`${other}.`) ||
              (scheme.kind === 'jsonl' && other.startsWith(`${fold(name)}.`)),
          ));
    const unknown = this.names.find((name) => !isKnown(name));
    if (unknown === undefined) return undefined;
    const known =
      scheme.names.slice(0, LISTED_NAMES).join(', ') + (scheme.names.length > LISTED_NAMES ? ', …' : '');
    const where = scheme.kind === 'jsonl' || scheme.kind === 'logfmt' ? ' in its first lines' : '';
    const advice =
      scheme.kind === 'text' ? '. A format (apache, nginx or syslog) or a regex can name them' : '';
    return {
      kind: 'field',
      path: file.path,
      message: `${file.path}: there is no field "${unknown}"${where}; the fields are ${known}${advice}`,
      isError: scheme.kind === 'table',
    };
  }
}
