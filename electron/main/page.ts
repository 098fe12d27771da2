import { readFileSync } from 'node:fs';
import { extname, join, posix } from 'node:path';
import { app, protocol, session, type ProtocolResponse } from 'electron';
import { builtFile } from '../engine/system';

const SCHEME = 'trawl';
const devServer = app.isPackaged ? undefined : process.env.TRAWL_DEV_SERVER;

export const PAGE_URL: string = devServer ?? `${SCHEME}://app/`;

const CONTENT_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "font-src 'self'",
  "img-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

const CONTENT_TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
  '.woff2': 'font/woff2',
};

/** Must run before the app is ready. */
export function registerPageScheme(): void {
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true, codeCache: true } },
  ]);
}

/** In a desktop build the page is in the archive, which is looked into only here. */
function readPageFile(path: string): Buffer<ArrayBuffer> | undefined {
  process.noAsar = false;
  try {
    return readFileSync(join(builtFile('page'), path));
  } catch {
    return undefined;
  } finally {
    process.noAsar = true;
  }
}

function serve(url: string): ProtocolResponse {
  // Left percent-encoded, so no part of it can step out of the folder.
  const path = posix.normalize(new URL(url).pathname).replace(/^\/$/, '/index.html');
  const type = CONTENT_TYPES[extname(path)];
  const body = type && !path.includes('\\') ? readPageFile(path) : undefined;
  if (!type || !body) return { statusCode: 404, data: Buffer.alloc(0) };
  return { data: body, headers: { 'Content-Type': type, 'Content-Security-Policy': CONTENT_POLICY } };
}

function isOwn(url: string): boolean {
  return url.replace(/^ws:/, 'http:').startsWith(PAGE_URL) || url.startsWith('devtools:');
}

/** Serves the page from a scheme of its own, and shuts every other way in or out. */
export function servePage(): void {
  const { defaultSession } = session;
  // Its successor, `handle`, first loads Node's fetch and streams, which the page would have to wait for.
  protocol.registerBufferProtocol(SCHEME, ({ url }, respond) => respond(serve(url)));
  defaultSession.webRequest.onBeforeRequest(({ url }, respond) => respond({ cancel: !isOwn(url) }));
  defaultSession.setPermissionRequestHandler((_contents, _permission, respond) => respond(false));
  defaultSession.setPermissionCheckHandler(() => false);
  // The spell checker would download dictionaries.
  defaultSession.setSpellCheckerEnabled(false);
  defaultSession.setSpellCheckerLanguages([]);
}
