import type { FieldOptions } from '../../../shared/fields';
import type { Notice } from '../../../shared/status';
import type { File } from '../files/file';
import { Shape } from '../files/shape';
import { indexOfName, type Scheme } from '../worker/fields/scheme';

const KEPT_SHAPES = 4;
const LISTED_NAMES = 40;

/** The fields that a view uses, and what each file has been found to have. */
export class ViewFields {
  readonly key: string;

  constructor(
    readonly options: FieldOptions,
    private readonly names: string[] = [],
    private readonly caseSensitive = false,
  ) {
    const { format, delimiter, header, pattern, decimal } = options;
    this.key = JSON.stringify([format, delimiter, header, pattern, decimal]);
  }

  shapeOf(file: File): Shape | undefined {
    const shape = file.shapes.get(this.key);
    return shape?.readingId === file.readingId ? shape : undefined;
  }

  needsShape(file: File): boolean {
    const shape = this.shapeOf(file);
    return (
      !file.failure && !file.isSkipped && (!shape || (shape.provisionalAt ?? file.version) !== file.version)
    );
  }

  setScheme(file: File, scheme: Scheme, provisionalAt?: number): void {
    const old = this.shapeOf(file);
    const reading = ({ names, ...rest }: Scheme): string =>
      JSON.stringify([rest, rest.kind === 'table' && names]);
    // Names that are merely known of change no result.
    if (old && reading(old.scheme) === reading(scheme)) {
      old.scheme.names = scheme.names;
      old.provisionalAt = provisionalAt;
      return;
    }
    file.shapes.set(this.key, new Shape(scheme, file.readingId, provisionalAt));
    if (file.shapes.size > KEPT_SHAPES)
      file.shapes.delete([...file.shapes.keys()].find((key) => key !== this.key)!);
  }

  /** Says that a name is not among the file's fields. Only a table can be sure of that, and only there is it an error. */
  noticeFor(file: File): Notice | undefined {
    const scheme = this.shapeOf(file)?.scheme;
    if (!scheme || file.size === 0) return undefined;
    const isKnown = (name: string): boolean =>
      indexOfName(scheme.names, name, this.caseSensitive) >= 0 ||
      (scheme.kind === 'jsonl' &&
        scheme.names.some((other) => `${other}.`.startsWith(`${name}.`) || name.startsWith(`${other}.`)));
    const unknown = this.names.find((name) => !isKnown(name));
    if (unknown === undefined) return undefined;
    const known =
      scheme.names.slice(0, LISTED_NAMES).join(', ') + (scheme.names.length > LISTED_NAMES ? ', …' : '');
    const where = scheme.kind === 'jsonl' || scheme.kind === 'logfmt' ? ' in its first lines' : '';
    const advice =
      scheme.kind === 'text' ? '. A pattern (apache, nginx, syslog or a regex) can name them' : '';
    return {
      kind: 'field',
      path: file.path,
      message: `${file.path}: there is no field "${unknown}"${where}; the fields are ${known}${advice}`,
      isError: scheme.kind === 'table',
    };
  }
}
