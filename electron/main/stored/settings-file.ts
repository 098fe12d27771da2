import { mkdir, readFile, rename } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { UserError } from '../../../shared/errors';
import { causeOf, codeOf, naming, replaceFile } from '../../engine/system';
import { DEFAULT_SETTINGS, parseSettings, toStoredText, type Settings } from './format';

const WRITE_DELAY_MILLISECONDS = 250;

/** The settings, kept in step with their file. A file that cannot be understood is never overwritten. */
export class SettingsFile {
  values = DEFAULT_SETTINGS;
  /** Why the stored settings could not be used. */
  problem?: string;
  onError: (error: unknown) => void = () => undefined;
  private readonly path: string;
  private readonly listeners: ((change: Partial<Settings>) => void)[] = [];
  private unwritten: Partial<Settings> = {};
  private timer?: NodeJS.Timeout;
  private writing = Promise.resolve();
  private hasFailed = false;

  private constructor(folder: string) {
    this.path = join(folder, 'settings.json');
  }

  static async load(folder: string): Promise<SettingsFile> {
    const file = new SettingsFile(folder);
    file.values = (await file.read()) ?? DEFAULT_SETTINGS;
    return file;
  }

  onChange(listener: (change: Partial<Settings>) => void): void {
    this.listeners.push(listener);
  }

  change(change: Partial<Settings>): void {
    this.values = { ...this.values, ...change };
    Object.assign(this.unwritten, change);
    this.timer ??= setTimeout(() => void this.flush(), WRITE_DELAY_MILLISECONDS);
    for (const listener of this.listeners) listener(change);
  }

  flush(): Promise<void> {
    clearTimeout(this.timer);
    this.timer = undefined;
    return (this.writing = this.writing.then(() => this.write()));
  }

  /** Nothing if the file has to be left alone. `missing` stands in where there is no file. */
  private async read(missing = DEFAULT_SETTINGS): Promise<Settings | undefined> {
    try {
      const parsed = parseSettings(await readFile(this.path, 'utf8'));
      if (typeof parsed === 'object') return parsed;
      if (parsed === 'newer') throw new UserError('they are from a newer Trawl');
      const aside = join(dirname(this.path), `settings.damaged-${Date.now()}.json`);
      await rename(this.path, aside);
      this.problem = `The settings were damaged, and have been set aside as ${aside}`;
    } catch (error) {
      if (codeOf(error) === 'ENOENT') return missing;
      this.problem = `The settings in ${this.path} are left as they are, and changes are not kept: ${causeOf(error)}`;
      return undefined;
    }
    return missing;
  }

  /** Only what has changed here goes over what is stored, since a window on a pipe is a process of its own. */
  private async write(): Promise<void> {
    const stored = Object.keys(this.unwritten).length > 0 ? await this.read(this.values) : undefined;
    if (!stored) return;
    const change = this.unwritten;
    this.unwritten = {};
    try {
      await naming(this.path, mkdir(dirname(this.path), { recursive: true, mode: 0o700 }));
      await replaceFile(this.path, toStoredText({ ...stored, ...change }), { mode: 0o600 });
      this.hasFailed = false;
    } catch (error) {
      this.unwritten = { ...change, ...this.unwritten };
      if (!this.hasFailed) this.onError(error);
      this.hasFailed = true;
    }
  }
}
