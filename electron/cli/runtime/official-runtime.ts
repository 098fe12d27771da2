import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { cpus } from 'node:os';
import { dirname, join } from 'node:path';
import { platformOf } from '../../../shared/platform';
import { cacheFolder, naming, packageFolder } from '../../engine/system';
import { showDownload } from '../terminal';
import { architectureFor, executableIn } from './layout';
import { stageRuntime } from './staging';

/** Resolved and not imported, since importing the package starts a download into its own folder. */
function electronPackage(): string {
  return dirname(createRequire(join(packageFolder, 'package.json')).resolve('electron/package.json'));
}

function readFromPackage<Content>(name: string): Content {
  return JSON.parse(readFileSync(join(electronPackage(), name), 'utf8')) as Content;
}

export function officialVersion(): string {
  return readFromPackage<{ version: string }>('package.json').version;
}

function architecture(): string {
  return architectureFor(platformOf(process.platform), process.arch, () => cpus()[0]?.model ?? '');
}

function officialFolder(): string {
  return join(cacheFolder(), `electron-${officialVersion()}-${process.platform}-${architecture()}`);
}

/** One that is there already: in the cache, or where Electron's own installer puts it. */
export function officialRuntime(): string | undefined {
  const own = electronPackage();
  // That installer writes `path.txt` last, so a runtime without it is half unpacked.
  const installed = existsSync(join(own, 'path.txt')) ? executableIn(join(own, 'dist')) : undefined;
  return executableIn(officialFolder()) ?? installed;
}

export function fetchOfficialRuntime(): Promise<string> {
  const { electron_use_remote_checksums: own, npm_config_electron_use_remote_checksums: npms } = process.env;
  const wanted = {
    version: officialVersion(),
    architecture: architecture(),
    checksums: /^(?!0$|false$)./i.test(own ?? npms ?? '')
      ? undefined
      : readFromPackage<Record<string, string>>('checksums.json'),
  };
  return stageRuntime(officialFolder(), async (scratch) => {
    const [{ download }, { unzip }] = await Promise.all([import('./download'), import('./unzip')]);
    const bar = showDownload();
    const archive = await download(wanted, scratch, bar.update).finally(bar.stop);
    const runtime = join(scratch, 'runtime');
    await naming(dirname(scratch), unzip(archive, runtime));
    return runtime;
  });
}
