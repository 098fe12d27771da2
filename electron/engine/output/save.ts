import { constants, type BigIntStats } from 'node:fs';
import { access, copyFile, open, stat } from 'node:fs/promises';
import { UserError } from '../../../shared/errors';
import { probeParts } from '../scan/probing';
import { CHANGED, errorWithCode, FileError, naming } from '../source/errors';
import { identityOf } from '../source/read';
import { fromFault } from '../tasks/attempt';
import { codecFor } from '../text/codec';
import { checkEncodable, type Probe } from '../text/probe';
import type { Part } from '../view/part';
import type { View } from '../view/view';
import { emit, terminatorOf, type EmitOptions } from './emit';
import { replaceFile, writeAll } from './safe-write';
import { settle } from './spans';
import type { OriginalStyle } from './style';

export interface SaveOptions extends Omit<EmitOptions, 'styleOf'> {
  existing: 'refuse' | 'replace' | 'append';
  /** Joins the lines, in place of their own terminators. */
  separator?: string;
  /** Whether the file with this identity is being viewed. */
  isSource: (identity: string) => boolean;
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
  wroteLines = false;

  constructor(
    private readonly view: View,
    private readonly options: SaveOptions,
  ) {}

  private get parts(): Part[] {
    return this.view.document.parts.filter((part) => part.probe && !part.isSkipped && part.bytes > 0);
  }

  /** `appendsTo` is a file that the lines will follow. */
  async *content(appendsTo?: { path: string; stats: BigIntStats }): AsyncGenerator<Uint8Array> {
    const { view, options } = this;
    const { document } = view;
    const { separator } = options;
    // Here the encoding matters before the first byte is written, and only a full reading is sure of it.
    if (document.isSet || separator !== undefined || appendsTo) await settle(view, options);
    await probeParts(document.parts, options.executor, options.signal);
    const shared = (): string | undefined => sharedEncoding(this.parts.map((part) => part.probe!));
    const parts = [...document.parts];
    const style: OriginalStyle = { kind: 'original', asUtf8: shared() === undefined, separator };
    if (separator !== undefined) checkEncodable(separator, shared() ?? 'utf-8');
    const joint = appendsTo && (await this.jointAfter(appendsTo.path, appendsTo.stats, shared()));
    const mark = (): Uint8Array[] =>
      !appendsTo && !style.asUtf8 && this.parts[0]?.probe!.format.markBytes
        ? [codecFor(shared()!).encode('\ufeff')]
        : [];

    for await (const bytes of emit(view, { ...options, styleOf: () => style })) {
      if (!this.wroteLines) yield* joint ? [joint] : mark();
      this.wroteLines = true;
      yield bytes;
    }
    if (!this.wroteLines) yield* mark();
    const present = new Set(document.parts);
    const replaced = parts.find((part) => !present.has(part));
    if (replaced) throw new FileError(replaced.path, errorWithCode(CHANGED));
    // Among many files, one that cannot be read is reported and passed over. Alone, it spoils the export.
    const [{ failure, damage, bytes } = {}] = document.isSet ? [] : document.parts;
    const fault = failure ?? (bytes === 0 ? damage : undefined);
    if (fault) throw fault;
  }

  /** What has to stand between a file's content and more lines. Refuses to mix encodings. */
  private async jointAfter(
    path: string,
    stats: BigIntStats,
    shared?: string,
  ): Promise<Uint8Array | undefined> {
    const { executor, signal, separator } = this.options;
    const [first] = this.parts;
    if (!first) return undefined;
    const bytes = Number(stats.size);
    const input = { file: { path, identity: identityOf(stats) }, bytes, options: {}, asciiUpTo: 0 };
    const [{ value: theirs, fault } = {}] = await executor.run('probe', [input], signal);
    if (!theirs) throw new FileError(path, fromFault(fault!));
    const encoding = shared ?? 'utf-8';
    const ours = { ...first.probe!, format: { ...first.probe!.format, encoding } };
    ours.awaitsNonAscii = this.parts.every((part) => part.probe!.awaitsNonAscii);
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

/** For standard output. */
export function originalBytes(view: View, options: SaveOptions): AsyncGenerator<Uint8Array> {
  return new Saving(view, options).content();
}

export function refuseSource(target: BigIntStats, isSource: SaveOptions['isSource']): void {
  // A terminal is both standard input and a fair place to write.
  if (isSource(identityOf(target)) && !target.isCharacterDevice())
    throw new UserError('it is being viewed, so it cannot be written to');
}

async function save(saving: Saving, path: string, { existing, isSource }: SaveOptions): Promise<void> {
  const stats = await stat(path, { bigint: true }).catch(() => undefined);
  if (!stats) return replaceFile(path, saving.content());
  if (stats.isDirectory()) throw errorWithCode('EISDIR');
  refuseSource(stats, isSource);
  if (!stats.isFile()) {
    // Renaming over a device or a pipe would remove it.
    const handle = await open(path, 'w');
    return writeAll(handle, saving.content()).finally(() => handle.close());
  }
  if (existing === 'refuse') throw new UserError('it exists; add --force to replace it, or --append');
  await access(path, constants.W_OK);
  if (existing === 'replace' || stats.size === 0n) return replaceFile(path, saving.content());
  const seed = (temporary: string): Promise<void> =>
    copyFile(path, temporary, constants.COPYFILE_EXCL | constants.COPYFILE_FICLONE);
  return replaceFile(path, saving.content({ path, stats }), { seed });
}

/** Writes a view to a file, whole or not at all. Returns whether it had any lines. */
export async function saveView(view: View, path: string, options: SaveOptions): Promise<boolean> {
  const saving = new Saving(view, options);
  await naming(path, save(saving, path, options));
  return saving.wroteLines;
}
