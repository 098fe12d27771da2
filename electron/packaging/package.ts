// Makes this platform's desktop build in `release/`.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { findRuntime } from '../cli/runtime/find-runtime';
import { folderOfRuntime } from '../cli/runtime/layout';
import { isNpmRuntime } from '../cli/runtime/npm-runtime';
import { hasCommand, installPackages } from '../cli/runtime/system-packages';
import { installLocked, root } from '../tooling/steps.js';
import { builderConfig, debianConfig, type Build } from './configs';

const output = join(root, 'release');
const work = join(output, 'work');

interface Manifest {
  version: string;
  dependencies: Record<string, string>;
}

function copyInto(folder: string, from: string, names: string[]): void {
  for (const name of names) cpSync(join(from, name), join(folder, name), { recursive: true });
}

/** The package as npm would install it, less the `electron` downloader, which packagers refuse. */
function stageApp({ app, isForRelease }: Build): void {
  copyInto(app, root, ['package.json', 'package-lock.json', 'LICENSE', 'dist']);

  const manifest = JSON.parse(readFileSync(join(app, 'package.json'), 'utf8')) as Manifest;
  delete manifest.dependencies.electron;
  if (!isForRelease) manifest.version += '+not.for.release';
  writeFileSync(
    join(app, 'package.json'),
    JSON.stringify({ ...manifest, author: 'The Trawl contributors', devDependencies: undefined }),
  );
  installLocked(app, '--omit=dev');
  for (const name of ['package-lock.json', 'dist/.built', 'dist/trawl', 'dist/trawl.cjs'])
    rmSync(join(app, name), { recursive: true });
}

function runTool(script: string, config: object): void {
  const path = join(work, 'config.json');
  writeFileSync(path, JSON.stringify(config));
  execFileSync(process.execPath, [join(work, 'tools/node_modules', script), '--config', path], {
    cwd: join(work, 'app'),
    stdio: 'inherit',
  });
}

/** electron-builder's own Debian target fetches its tools from GitHub. This needs only the system's. */
function makeDebianPackage(build: Build): void {
  if (!hasCommand('dpkg-deb'))
    return console.error('There is no dpkg-deb here, so no Debian package is made.');
  if (!hasCommand('fakeroot')) installPackages(['fakeroot'], 'A Debian package needs fakeroot');
  const unpacked = join(output, process.arch === 'x64' ? 'linux-unpacked' : `linux-${process.arch}-unpacked`);
  copyInto(unpacked, root, ['LICENSE']);
  copyInto(unpacked, build.runtime, ['version']);
  const config = debianConfig(build, unpacked);
  if (!build.isForRelease) {
    // Electron 33 names its windows after the app, and not after the desktop file.
    const entry = readFileSync(config.desktopTemplate, 'utf8').replace(/^(StartupWMClass=).*/m, '$1Trawl');
    writeFileSync((config.desktopTemplate = join(work, 'trawl.desktop')), entry);
  }
  runTool('electron-installer-debian/src/cli.js', config);
}

export async function main(): Promise<void> {
  const source = folderOfRuntime(await findRuntime());
  const build: Build = {
    app: join(work, 'app'),
    runtime: join(work, 'runtime'),
    output,
    electronVersion: readFileSync(join(source, 'version'), 'utf8').trim().replace(/^v/, ''),
    isForRelease: !isNpmRuntime(source),
  };
  rmSync(output, { recursive: true, force: true });
  mkdirSync(work, { recursive: true });
  copyInto(join(work, 'tools'), import.meta.dirname, ['package.json', 'package-lock.json']);
  installLocked(join(work, 'tools'));
  stageApp(build);
  const loader = join(source, 'resources', 'app');
  cpSync(source, build.runtime, {
    recursive: true,
    verbatimSymlinks: true,
    filter: (path) => path !== loader,
  });

  runTool('electron-builder/cli.js', builderConfig(build));
  if (process.platform === 'linux') makeDebianPackage(build);
  for (const leftover of [work, join(output, 'builder-debug.yml')])
    rmSync(leftover, { recursive: true, force: true });
  if (!build.isForRelease)
    console.error(
      `NOT FOR RELEASE: Electron ${build.electronVersion} is a third party's build, and out of support. For a release, run with TRAWL_ELECTRON=official.`,
    );
}
