/** Every system that is neither macOS nor Windows follows the habits of Linux. */
export type Platform = 'mac' | 'windows' | 'linux';

/** From Node's `process.platform`, or a browser's user agent. */
export function platformOf(name: string): Platform {
  if (/^darwin$|Mac/.test(name)) return 'mac';
  return /^win32$|Windows/.test(name) ? 'windows' : 'linux';
}
