import { open } from 'node:fs/promises';
import { UserError } from '../../../shared/errors';
import { fromFault } from '../base/attempt';
import { FileError } from '../base/errors';
import type { File } from '../files/file';
import { refuseUnknownField } from '../view/field-notices';
import { refuseUntimed } from '../view/time-notices';
import type { View } from '../view/view';
import type { OriginalStyle } from '../worker/output/style';
import { checkEncodable, type Probe } from '../worker/tasks/probe';
import { codecFor } from '../worker/text/codec';
import { filesBetween, type SpanOptions } from './dealer';
import { emit } from './emit';
import { terminatorOf } from './emitter';
import { settle } from './spans';
import type { Existing } from './target';

export interface SaveOptions extends SpanOptions {
  /** Joins the lines, in place of their own terminators. */
  separator?: string;
}

/** Text that is all ASCII reads the same in any encoding in which ASCII is itself. */
function sharedEncoding(probes: Probe[]): string | undefined {
  const settled = probes.filter((probe) => !probe.awaitsNonAscii).map(({ format }) => format.encoding);
  const [encoding = 'utf-8'] = settled;
  const fitsAscii = settled.length === probes.length || codecFor(encoding).unitBytes === 1;
  return fitsAscii && settled.every((other) => other === encoding) ? encoding : undefined;
}

/** One export: a view's lines in their original bytes. */
class Saving {
  private wroteLines = false;

  constructor(
    private readonly view: View,
    private readonly options: SaveOptions,
  ) {}

  private get files(): File[] {
    return this.view.document.files.filter((file) => file.probe && !file.isSkipped && file.bytes > 0);
  }

  async *content(appendsTo?: Existing): AsyncGenerator<Uint8Array> {
    const { view, options } = this;
    const {
      document,
      context: { catalog },
    } = view;
    const written = filesBetween(document, options.between);
    const { separator } = options;
    // Here the encoding matters before the first byte is written, and only a full reading is sure of it.
    if (document.isSet || separator !== undefined || appendsTo)
      await settle(view, { ...options, looksBack: true });
    const shared = (): string | undefined => sharedEncoding(this.files.map((file) => file.probe!));
    const style: OriginalStyle = {
      kind: 'original',
      asUtf8: shared() === undefined,
      separator,
      keepsHeader: !appendsTo,
    };
    if (separator !== undefined) checkEncodable(separator, shared() ?? 'utf-8');
    const joint = appendsTo && (await this.jointAfter(appendsTo, shared()));
    const mark = (): Uint8Array[] =>
      !appendsTo && !style.asUtf8 && this.files[0]?.probe!.format.markBytes
        ? [codecFor(shared()!).encode('\ufeff')]
        : [];

    for await (const bytes of emit(view, { ...options, styleOf: () => style })) {
      if (!this.wroteLines) yield* joint ? [joint] : mark();
      this.wroteLines = true;
      yield bytes;
    }
    if (!this.wroteLines) yield* mark();
    await catalog.confirm(written);
    // Among many files, one that cannot be read is reported and passed over. Alone, it spoils the export.
    const [{ failure, damage, bytes } = {}] = document.isSet ? [] : document.files;
    refuseUnknownField(view);
    refuseUntimed(view);
    const fault = failure ?? (bytes === 0 ? damage : undefined);
    if (fault) throw fault;
  }

  /** What has to stand between a file's content and more lines. Refuses to mix encodings. */
  private async jointAfter(
    { path, identity, size: bytes }: Existing,
    shared?: string,
  ): Promise<Uint8Array | undefined> {
    const { executor, signal, separator } = this.options;
    const [first] = this.files;
    if (!first) return undefined;
    const input = { handle: { path, identity }, bytes, options: {}, asciiUpTo: 0 };
    const [{ value: theirs, fault } = {}] = await executor.run('probe', [input], signal);
    if (!theirs) throw new FileError(path, fromFault(fault!));
    const encoding = shared ?? 'utf-8';
    const ours = { ...first.probe!, format: { ...first.probe!.format, encoding } };
    ours.awaitsNonAscii = this.files.every((file) => file.probe!.awaitsNonAscii);
    const isSure = !theirs.isWeakGuess || encoding.startsWith('utf-');
    if (isSure && sharedEncoding([ours, theirs]) === undefined) {
      throw new UserError(
        `it is in ${theirs.format.encoding}, so lines in ${encoding} cannot be added to it`,
      );
    }
    if (bytes === theirs.format.markBytes) return undefined;
    const codec = codecFor(encoding);
    const ending = codec.encode(
      separator ?? (first.probe!.format.isCustom ? terminatorOf(first) : theirs.format.terminator),
    );
    const handle = await open(path);
    const { buffer } = await handle
      .read(Buffer.alloc(ending.length), 0, ending.length, Math.max(0, bytes - ending.length))
      .finally(() => handle.close());
    return buffer.equals(ending) ? undefined : codec.encode(separator ?? terminatorOf(first));
  }
}

export function originalBytes(
  view: View,
  options: SaveOptions,
  appendsTo?: Existing,
): AsyncGenerator<Uint8Array> {
  return new Saving(view, options).content(appendsTo);
}
