import { join } from 'node:path';
import { APP_ID } from '../main/habits';

const here = import.meta.dirname;
const icon = (type: string): string => join(here, `../../renderer/public/icon.${type}`);

/** Not `trawl`, which is the command that also answers in the terminal. */
const LINUX_NAME = 'trawl-desktop';

export interface Build {
  /** The folders of the app and of the Electron to pack, and for what is made. */
  app: string;
  runtime: string;
  output: string;
  electronVersion: string;
  isForRelease: boolean;
}

export function builderConfig({ runtime, output, electronVersion }: Build): object {
  return {
    appId: APP_ID,
    directories: { output },
    electronDist: runtime,
    electronVersion,
    electronLanguages: ['en', 'en-US'],
    npmRebuild: false,
    publish: null,
    // What is loaded through `unpackedFile`.
    asarUnpack: [
      'dist/{worker,unpacker,preload,loader}.cjs',
      'dist/worker.cjs.{source,compiled}',
      'dist/{kernel,codecs}.wasm',
      'dist/page/icon.png',
      'node_modules/**',
    ],
    electronFuses: {
      runAsNode: false,
      enableNodeOptionsEnvironmentVariable: false,
      enableNodeCliInspectArguments: false,
      enableEmbeddedAsarIntegrityValidation: true,
      onlyLoadAppFromAsar: true,
      grantFileProtocolExtraPrivileges: false,
      resetAdHocDarwinSignature: true,
    },
    linux: { target: 'dir', executableName: LINUX_NAME },
    win: { target: 'nsis', icon: icon('png') },
    nsis: { include: join(here, 'open-with.nsh') },
    mac: {
      target: 'dmg',
      icon: icon('png'),
      category: 'public.app-category.developer-tools',
      extendInfo: {
        CFBundleDocumentTypes: [
          {
            CFBundleTypeName: 'Text',
            CFBundleTypeRole: 'Viewer',
            LSHandlerRank: 'Alternate',
            LSItemContentTypes: ['public.log', 'public.text'],
          },
        ],
      },
    },
  };
}

export function debianConfig(
  { output, electronVersion, isForRelease }: Build,
  unpacked: string,
): Record<string, unknown> & { desktopTemplate: string } {
  return {
    src: unpacked,
    dest: output,
    arch: process.arch === 'x64' ? 'amd64' : process.arch,
    name: LINUX_NAME,
    bin: LINUX_NAME,
    maintainer: 'The Trawl contributors',
    depends: ['libasound2'],
    productDescription: isForRelease
      ? 'Opens a log of any size at once, and filters it as you type.'
      : `NOT FOR RELEASE: built on a third party's Electron ${electronVersion}, which is out of support.`,
    desktopTemplate: join(here, 'trawl.desktop'),
    icon: { '512x512': icon('png'), scalable: icon('svg') },
    compression: isForRelease ? 'xz' : 'gzip',
  };
}
