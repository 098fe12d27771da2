import type { Findings } from '../../base/snapshot';
import type { Scheme } from './scheme';

type DecimalMark = '.' | ',';

/** `1,234` and `1.234` could each be about one or about a thousand. */
const AMBIGUOUS = /^[1-9]\d{0,2}([.,])\d{3}$/;
const FORMS: Record<DecimalMark, RegExp> = {
  '.': /^(?:(?:\d+|[1-9]\d{0,2}(?:,\d\d)*(?:,\d{3})+)(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i,
  ',': /^(?:\d+|[1-9]\d{0,2}(?:\.\d{3})+)(?:,\d+)?(?:e[+-]?\d+)?$/i,
};
const SPACED_THOUSANDS = /^\d{1,3}(?:[ \xa0\u202f'’]\d{3})+(?:[.,]\d+)?$/;
const DRESSED = /^(\()?([+\-\u2212])?(?:[$€£¥] ?)?(-)?(.+?)(?:[ \xa0]?[$€£¥])?(\))?$/;

/** Without its sign and currency, as spreadsheets write them. */
function undress(text: string): { digits: string; sign: '' | '-' } {
  const [, open, sign = '+', inner, digits = '', close] = DRESSED.exec(text.trim()) ?? [];
  if (Boolean(open) !== Boolean(close)) return { digits: '', sign: '' };
  return { digits, sign: open || inner || sign !== '+' ? '-' : '' };
}

/** The decimal mark that a value cannot do without, if any. */
export function markShownBy(text: string): DecimalMark | undefined {
  const { digits } = undress(text);
  const plain = SPACED_THOUSANDS.test(digits) ? digits.replace(/[^\d.,]/g, '') : digits;
  const fitting = (['.', ','] as const).filter((mark) => FORMS[mark].test(plain));
  // Dots alone could be an address or a version.
  return fitting.length === 1 && /[.,]/.test(plain) && (fitting[0] === '.' || plain.includes(','))
    ? fitting[0]
    : undefined;
}

/** Reads numbers as one file writes them. */
export class NumberReader {
  /** How many decimals the last number had. */
  decimals = 0;
  private readonly isTable: boolean;
  private readonly leansToComma: boolean;

  constructor(
    private readonly scheme: Scheme,
    public findings: Findings = {},
  ) {
    this.isTable = scheme.kind === 'table';
    this.leansToComma = scheme.kind === 'table' && scheme.delimiter === ';';
  }

  /** `1.234` may then be more than a thousand. */
  get mayGroupByDots(): boolean {
    return this.scheme.decimal === ',' || this.leansToComma;
  }

  /** NaN for what is no number. */
  fromText(text: string): number {
    const plain = this.normalise(text);
    if (plain === undefined) return NaN;
    const [, fraction = '', exponent = '0'] = /(?:\.(\d*))?(?:e(.+))?$/i.exec(plain)!;
    this.decimals = Math.max(0, fraction.length - Number(exponent));
    return Number.isFinite(Number(plain)) ? Number(plain) : NaN;
  }

  /** As JavaScript writes it. */
  normalise(text: string): string | undefined {
    const { digits, sign } = undress(text);
    const plain = SPACED_THOUSANDS.test(digits) ? digits.replace(/[^\d.,]/g, '') : digits;
    const mark = this.markOf(plain, text);
    if (!FORMS[mark].test(plain)) return undefined;
    return sign + (mark === '.' ? plain.replaceAll(',', '') : plain.replaceAll('.', '').replace(',', '.'));
  }

  private markOf(plain: string, text: string): DecimalMark {
    const { decimal } = this.scheme;
    const ambiguous = AMBIGUOUS.exec(plain)?.[1];
    // Outside a table, `1,5` is as likely a list.
    if (!ambiguous) return (this.isTable || decimal ? markShownBy(plain) : undefined) ?? decimal ?? '.';
    if (decimal) return decimal;
    if (ambiguous === '.' && !this.leansToComma) return '.';
    const mark = ambiguous === ',' && this.leansToComma ? ',' : '.';
    this.findings.ambiguous ??= `${text.trim()} is ambiguous, and was read as ${ambiguous === mark ? plain.replace(',', '.') : plain.replace(',', '')}`;
    return mark;
  }
}
