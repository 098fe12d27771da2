import { fromFault } from '../base/attempt';
import type { Choice, Glob } from '../base/choice';
import type { Work } from '../threads/executor';
import type { Lanes } from '../threads/lanes';
import type { InspectInput, Inspection } from '../worker/disk/inspect';
import type { Listed } from '../worker/disk/listing';
import { inputFor, type Inspector } from './change';
import type { FileState } from './file-state';

const INSPECTIONS_PER_TASK = 256;
const SLOW_MILLISECONDS = 150;

/** A path that is listed, and the file that it was last found to lead to. */
export interface Name extends Listed {
  file?: FileState;
  /** Its file may have changed since it was inspected. */
  isDue: boolean;
}

/** What a name leads to now. */
export interface Look {
  name: Name;
  /** The file that it led to before. */
  former?: FileState;
  seen?: Inspection;
  error?: unknown;
}

export interface NamesSetup {
  paths: string[];
  globs?: string[];
  searchesArchives?: boolean;
  lanes: Lanes;
  signal: AbortSignal;
  channel?: string;
  takesFingerprints: boolean;
}

async function compileGlobs(globs: string[] = []): Promise<Glob[]> {
  if (globs.length === 0) return [];
  const { default: picomatch } = await import('picomatch');
  return globs.map((glob) => {
    const text = glob.replace(/^!/, '');
    return { text, regex: picomatch.makeRe(text, { dot: true }), leavesOut: text !== glob };
  });
}

/** The names that a document's paths stand for. Listing and inspecting them is left to other threads. */
export class Names {
  all: Name[] = [];
  isSet: boolean;
  private choice?: Choice;
  private memo = '';
  /** Inspecting has been seen to take long, so it has to keep out of the way of rows. */
  private isSlow = false;

  constructor(private readonly setup: NamesSetup) {
    this.isSet = setup.paths.length > 1;
  }

  get work(): Work {
    const { lanes, signal } = this.setup;
    return { executor: this.isSet || this.isSlow ? lanes.folders : lanes.rows, signal };
  }

  /** Lists them again. Returns nothing if they are the same ones, else the files of those that have gone. */
  async list(): Promise<FileState[] | undefined> {
    const { paths, channel, globs, searchesArchives = false } = this.setup;
    const { executor, signal } = this.work;
    const choice = (this.choice ??= {
      globs: await compileGlobs(globs),
      searchesArchives,
      prefix: '',
      inner: '',
    });
    const archives = this.all.filter(({ within }) => within?.inner).map(({ path }) => path);
    const listing = await executor.run(
      'list',
      { paths, choice, archives, avoidsFolders: !this.isSet, memo: this.memo, channel },
      signal,
    );
    if (!listing) {
      this.isSet = true;
      return this.list();
    }
    const { formerPlaces, news } = listing;
    const before = this.all;
    this.memo = listing.memo;
    if (formerPlaces) this.all = Array.from(formerPlaces, (place) => before[place]!);
    for (const { place, ...listed } of news)
      this.all[place] = { ...listed, file: this.all[place]?.file, isDue: true };
    if (!formerPlaces) return undefined;
    const stays = new Uint8Array(before.length);
    for (const place of formerPlaces) if (place >= 0) stays[place] = 1;
    return before.filter(({ file }, place) => file && !stays[place]).map(({ file }) => file!);
  }

  async inspect(names: Name[]): Promise<Look[]> {
    const { executor, signal } = this.work;
    const looks = names.map((name): Look => ({
      name,
      former: name.file,
      error: name.fault && fromFault(name.fault),
    }));
    const inputOf = ({ name: { path, isNamed }, former }: Look): InspectInput =>
      former
        ? inputFor(former, path)
        : { path, isListed: !isNamed, earlierSize: this.setup.takesFingerprints ? 0 : undefined };
    const waiting = looks.filter(({ error }) => !error);
    let bytes = 0;
    for (let from = 0; from < waiting.length; from += INSPECTIONS_PER_TASK) {
      const batch = waiting.slice(from, from + INSPECTIONS_PER_TASK);
      const start = performance.now();
      const results = await executor.run('inspect', batch.map(inputOf), signal);
      this.isSlow ||= batch[0]!.former !== undefined && performance.now() - start > SLOW_MILLISECONDS;
      results.forEach(({ value, fault }, at) =>
        Object.assign(batch[at]!, { seen: value, error: fault && fromFault(fault) }),
      );
      // Threads can then start while the rest are inspected.
      for (const { seen } of batch) bytes += seen?.size ?? 0;
      if (batch.length === INSPECTIONS_PER_TASK) this.setup.lanes.expect(bytes);
    }
    return looks;
  }

  readonly inspectOne: Inspector = async (input) => {
    const { executor, signal } = this.work;
    const [result] = await executor.run('inspect', [input], signal);
    if (result!.fault) throw fromFault(result!.fault);
    return result!.value;
  };
}
