import { levelNamed } from '../../../../shared/time/levels';
import { isFault, isOutcome, SLOT } from './words';

/** A `source` is a file and a line in it; a `number` is any masked word. */
export type Kind = 'level' | 'group' | 'name' | 'divider' | 'source' | 'number';

/** A header is a few of these, one after another. */
export interface Stop {
  kind: Kind;
  /** How many fields that have words may stand before it; for a number, exactly how many fields do. */
  words: number;
}

export interface HeaderField {
  end: number;
  kind?: Kind;
  /** No message would start so. */
  isSure: boolean;
  /** It could be a part of a sentence. */
  hasWords: boolean;
}

const MOST_FIELDS = 14;
const LOGGER = /^[\w$]+(?:(?:\.|::)[\w$]+)+$/;
/** A level and a logger in one, a group in brackets, a bar, or whatever has no blank. */
const FIELD = /(?:[A-Z]{4,8}:[\w.]+:|\[(?:[^[\]]|\[[^\]]*\])*\]:?|\([^()]*\):?(?= )|\||[^ |]+) ?/y;

function kindOf(text: string): Pick<HeaderField, 'kind' | 'isSure'> {
  const bare = text.replace(/^\W+|(?::[\w.]+:|\W+)$/g, '');
  if ((levelNamed(bare) ?? 'none') !== 'none' || /^[VDIWEF]$/.test(text))
    return { kind: 'level', isSure: bare.length > 1 && (bare === bare.toUpperCase() || /^[[<]/.test(text)) };
  if (/^(?:[-|:>]{1,3}|[–—])$/.test(text)) return { kind: 'divider', isSure: false };
  if (/^\[ *[A-Z]+ *\]$/.test(text) && isOutcome(bare)) return { isSure: false };
  if (/^\[.*\]$|^\(.*\)$/.test(text)) return { kind: 'group', isSure: false };
  if (/:$|^[^[]*\]$/.test(text) && !isFault(bare)) {
    const isSure =
      text.endsWith(`[${SLOT}]:`) || text.endsWith(`:${SLOT}]`) || LOGGER.test(text.slice(0, -1));
    return { kind: 'name', isSure };
  }
  return { kind: text === SLOT ? 'number' : text.endsWith(`:${SLOT}`) ? 'source' : undefined, isSure: false };
}

/** A skeleton's first fields, and how many of them are known to be its header. */
export class HeaderFields {
  passed = 0;
  private readonly fields: HeaderField[] = [];

  constructor(readonly skeleton: string) {}

  get end(): number {
    return this.fields[this.passed - 1]?.end ?? 0;
  }

  at(place: number): HeaderField | undefined {
    const { fields, skeleton } = this;
    while (fields.length <= place && place < MOST_FIELDS) {
      FIELD.lastIndex = fields.at(-1)?.end ?? 0;
      const text = FIELD.exec(skeleton)?.[0].trimEnd();
      if (!text) break;
      fields.push({
        end: FIELD.lastIndex,
        hasWords: /\p{L}/u.test(text) && !LOGGER.test(text),
        ...kindOf(text),
      });
    }
    return fields[place];
  }

  /** The next such field, with how many fields stand before it, and how many of those have words. */
  find({ kind, words: most }: Stop): { field: HeaderField; distance: number; words: number } | undefined {
    const isExact = kind === 'number';
    for (let distance = isExact ? most : 0, words = 0; words <= most; distance++) {
      const field = this.at(this.passed + distance);
      // Amid words, one such as "error" is a word too.
      if (field?.kind === kind && (kind !== 'level' || field.isSure || words === 0))
        return { field, distance, words };
      if (!field || isExact) break;
      words += Number(field.hasWords);
    }
    return undefined;
  }

  pass(stop: Stop): void {
    this.passed += (this.find(stop)?.distance ?? -1) + 1;
  }

  /** In a mixed log, what can only be a header is one even if few lines have it. */
  passSureFields(): void {
    const has = (kind: Kind): boolean =>
      this.fields.slice(0, this.passed).some((field) => field.kind === kind);
    for (let place = this.passed; !has('name'); place++) {
      const field = this.at(place);
      if (field?.isSure && !has(field.kind!)) this.passed = place + 1;
      else if (!field || (field.hasWords && field.kind !== 'group')) break;
    }
  }
}
