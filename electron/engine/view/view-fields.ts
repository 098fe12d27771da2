import type { FieldOptions } from '../../../shared/fields';
import type { Notice } from '../../../shared/status';
import type { Part } from '../files/file';
import { Shape } from '../files/shape';
import { indexOfName, type Scheme } from '../worker/fields/scheme';

const KEPT_SHAPES = 4;
const LISTED_NAMES = 40;

/** The fields that a view uses, and what each part has been found to have. */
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

  shapeOf(part: Part): Shape | undefined {
    const shape = part.shapes.get(this.key);
    return shape?.sourceId === part.sourceId ? shape : undefined;
  }

  needsShape(part: Part): boolean {
    const shape = this.shapeOf(part);
    return (
      !part.failure && !part.isSkipped && (!shape || (shape.provisionalAt ?? part.version) !== part.version)
    );
  }

  setScheme(part: Part, scheme: Scheme, provisionalAt?: number): void {
    const old = this.shapeOf(part);
    const reading = ({ names, ...rest }: Scheme): string =>
      JSON.stringify([rest, rest.kind === 'table' && names]);
    // Names that are merely known of change no result.
    if (old && reading(old.scheme) === reading(scheme)) {
      old.scheme.names = scheme.names;
      old.provisionalAt = provisionalAt;
      return;
    }
    part.shapes.set(this.key, new Shape(scheme, part.sourceId, provisionalAt));
    if (part.shapes.size > KEPT_SHAPES)
      part.shapes.delete([...part.shapes.keys()].find((key) => key !== this.key)!);
  }

  /** Says that a name is not among the part's fields. Only a table can be sure of that, and only there is it an error. */
  noticeFor(part: Part): Notice | undefined {
    const scheme = this.shapeOf(part)?.scheme;
    if (!scheme || part.size === 0) return undefined;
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
      path: part.path,
      message: `${part.path}: there is no field "${unknown}"${where}; the fields are ${known}${advice}`,
      isError: scheme.kind === 'table',
    };
  }
}
