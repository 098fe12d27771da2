import { UserError } from '../../../../shared/errors';
import { toFault, type Fault } from '../../base/attempt';
import { choose, type Choice } from '../../base/choice';
import { errorWithCode, NOT_ONE_TEXT } from '../../base/errors';
import { SIGNATURE_BYTES, wrappingOf, type Wrapping } from '../../base/packing';
import type { Stretch } from './input';
import type { Member, Outlet, Part, Write, ZipEntry } from './protocol';

/** Longer than any system allows. */
const MAX_NAME_LENGTH = 4096;

export const ENCRYPTED = 'is encrypted, and has to be unpacked with its password first';

export const faultOf = (text: string): Fault => toFault(new UserError(text));

export const CUT_MEMBER: Fault = faultOf(
  'the archive is cut or damaged here, so only what came before is shown',
);

export function linkFault(target?: string): Fault {
  const to = target ? ` to ${target.slice(0, MAX_NAME_LENGTH)}` : '';
  return toFault(errorWithCode(NOT_ONE_TEXT, `is a link${to}, and links in an archive are not followed`));
}

/** As it is shown, and named in a path. A `..` stays, as it leads nowhere. */
export function tidyName(name: string): string {
  const steps = name.slice(0, MAX_NAME_LENGTH).split('/');
  return steps.filter((step) => step !== '' && step !== '.').join('/') || '_';
}

/** Holds back the first bytes until they tell how the rest is wrapped. */
export class Sniffer {
  private head = Buffer.alloc(0);
  private onward?: Write;

  constructor(private readonly onKnown: (wrapping: Wrapping | undefined, head: Buffer) => Write) {}

  readonly write: Write = (bytes) => {
    if (this.onward) return this.onward(bytes);
    this.head = Buffer.concat([this.head, bytes]);
    if (this.head.length >= SIGNATURE_BYTES) this.end();
  };

  end(): void {
    if (this.onward) return;
    // Asked only once, even if the answer is an error.
    this.onward = () => undefined;
    this.onward = this.onKnown(wrappingOf(this.head), this.head);
    this.onward(this.head);
  }
}

export function partOf(archive: Stretch, offset: number, wanted: number, entry?: ZipEntry): Part {
  const size = Math.max(0, Math.min(wanted, archive.size - offset));
  const isText = !entry?.method && !wrappingOf(archive.read(offset, Math.min(size, SIGNATURE_BYTES)));
  return { offset, size, entry, isText };
}

/** Passes on those of an archive's files that are wanted. */
export class Members {
  /** The file that was named has been passed on. */
  isDone = false;
  /** How often each wanted name has come. */
  private readonly met = new Map<string, number>();
  private open?: { member: Member; sniffer: Sniffer };

  constructor(
    readonly choice: Choice,
    private readonly outlet: Outlet,
  ) {
    outlet.sign({ type: 'archive' });
  }

  /** Of those that are wanted. */
  get count(): number {
    return this.met.size;
  }

  /** Nothing for a file that is left out. An archive may have a name several times, and each is a file. */
  choose(given: string, modified?: number): Member | undefined {
    const tidy = tidyName(given);
    const { inner } = this.choice;
    const chosen = choose(this.choice, tidy);
    if (!chosen && !inner.startsWith(`${tidy} (`)) return undefined;
    let [name, times] = [tidy, this.met.get(tidy) ?? 0];
    while (this.met.has(name)) name = `${tidy} (${++times})`;
    this.met.set(name, 1).set(tidy, Math.max(1, times));
    const wanted = name === tidy || !inner ? chosen : choose(this.choice, name);
    return wanted && { ...wanted, name, modified };
  }

  /** One that has a part or a fault. */
  list(member: Member): void {
    this.outlet.sign({ type: 'member', member });
    this.isDone ||= member.isNamed;
  }

  /** One whose bytes follow. Those that come while none is open are dropped. */
  begin(member: Member): void {
    const sniffer = new Sniffer((wrapping) => {
      this.outlet.sign({ type: 'member', member: { ...member, isWrapped: wrapping !== undefined } });
      return this.outlet.write;
    });
    this.open = { member, sniffer };
  }

  readonly write: Write = (bytes) => this.open?.sniffer.write(bytes);

  /** The same for bytes that have not been counted yet. */
  readonly writeUnpacked: Write = (bytes) => {
    this.outlet.count(0, bytes.length);
    this.write(bytes);
  };

  end(fault?: Fault): void {
    const { open } = this;
    if (!open) return;
    this.open = undefined;
    open.sniffer.end();
    this.outlet.sign({ type: 'end', fault });
    this.isDone ||= open.member.isNamed;
  }
}
