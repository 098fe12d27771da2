import { ARCHIVE, errorWithCode, NOT_ONE_TEXT } from '../../base/errors';
import {
  isPacking,
  SIGNATURE_BYTES,
  wrappingOf,
  type ArchiveFormat,
  type Wrapping,
} from '../../base/packing';
import { withFileAwaiting } from '../../base/read';
import { blamed, blaming, decode } from './decode';
import { Input, Stretch } from './input';
import { Members, Sniffer } from './members';
import type { Layer, Outlet, Write } from './protocol';
import { readSevenZip } from './seven-zip-archive';
import { TarReader } from './tar';
import { listZip } from './zip';
import { decodeEntry } from './zip-entry';

const UNREADABLE: Partial<Record<Wrapping, string>> = {
  rar: 'is a RAR archive; unpack it first, then open what it holds',
  compress: 'is packed by compress (.Z); unpack it first, then open what it holds',
};

/** Ends a decoder, once it is clear that its text is not wanted yet. */
const ENOUGH = new Error('enough');

function refuseUnreadable(wrapping?: Wrapping): void {
  if (wrapping && UNREADABLE[wrapping]) throw errorWithCode(NOT_ONE_TEXT, UNREADABLE[wrapping]);
}

function openArchive(format: ArchiveFormat, { choice }: Layer, outlet: Outlet): Members {
  if (!choice) throw errorWithCode(ARCHIVE, `is a ${format} archive`);
  return new Members(choice, outlet);
}

/**
 * Passes on what a decoder makes: as text, as the members of a tar, or for another layer to be taken off. It goes on
 * past the last member that is wanted, since the checksum is at the end.
 */
async function passOn(
  layer: Layer,
  outlet: Outlet,
  produce: (write: Write) => Promise<void> | void,
): Promise<void> {
  let tar: TarReader | undefined;
  const sniffer = new Sniffer((wrapping, head): Write => {
    if (layer.text === 'check') return () => undefined;
    refuseUnreadable(wrapping);
    if (wrapping === 'tar') {
      tar = new TarReader(openArchive(wrapping, layer, outlet));
      return (bytes) => tar!.push(bytes);
    }
    if (wrapping === '7z' && !layer.choice) openArchive(wrapping, layer, outlet);
    const isText = !wrapping || layer.isLast;
    if (isText && layer.text === 'stop') throw ENOUGH;
    outlet.sign(
      isText ? { type: 'text', head: head.toString('latin1', 0, SIGNATURE_BYTES) } : { type: 'wrapped' },
    );
    return outlet.write;
  });
  const write: Write = (bytes) => {
    outlet.count(0, bytes.length);
    try {
      sniffer.write(bytes);
    } catch (error) {
      throw blamed('tar', error);
    }
  };
  const errors: unknown[] = [];
  const steps = [() => produce(write), () => sniffer.end(), () => blaming('tar', () => tar?.end())];
  // What came before an error is passed on all the same. The first error is the cause of any others.
  for (const step of steps) await (async () => step())().catch((error: unknown) => errors.push(error));
  if (errors.length > 0 && !errors.includes(ENOUGH)) throw errors[0];
}

async function unwrap(input: Input, layer: Layer, outlet: Outlet, file?: Stretch): Promise<void> {
  const wrapping = wrappingOf(input.peek(SIGNATURE_BYTES));
  refuseUnreadable(wrapping);
  if (wrapping === 'tar' && file)
    return blaming(wrapping, () => TarReader.list(file, openArchive(wrapping, layer, outlet)));
  if (wrapping === 'zip' && file)
    return blaming(wrapping, () =>
      listZip(file, layer.choice, outlet, () => openArchive(wrapping, layer, outlet)),
    );
  if (wrapping === '7z' && file)
    return blaming(wrapping, () => readSevenZip(file, () => openArchive(wrapping, layer, outlet)));
  return passOn(layer, outlet, (write) => {
    if (isPacking(wrapping)) return decode(wrapping, input, write);
    // From a pipe, a zip or a 7z is set aside whole, as it lists its files at its end.
    while (input.peek().length > 0) write(input.some());
  });
}

/** Takes one layer off a file or a pipe. Throws for what is damaged or refused, after passing on what came before. */
export function takeOff(layer: Layer, outlet: Outlet): Promise<void> {
  const { source } = layer;
  if (!source) return unwrap(new Input(() => outlet.readPipe()), layer, outlet);
  return withFileAwaiting(source.handle, (handle) => {
    const file = new Stretch(handle, source.size, (bytes) => outlet.count(bytes, 0));
    const { entry } = source;
    // A stored file is read where it lies, whatever it holds.
    if (!entry || (entry.method === 0 && layer.text !== 'check'))
      return unwrap(file.input(), layer, outlet, file);
    return passOn(layer, outlet, (write) => blaming('zip', () => decodeEntry(file, entry, write)));
  });
}
