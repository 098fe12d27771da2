// Fetching the runtime. The archive holds a script that says it ran; install.spec.ts fetches a real one.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { createServer, request } from 'node:http';
import { connect } from 'node:net';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { listen, Mirror, sha256, zipOf } from './support/mirror';
import { strangerTo } from './support/stranger';
import { expect, test as base } from './support/test';
import { ROOT } from './support/trawl';

const { version } = JSON.parse(fs.readFileSync(join(ROOT, 'node_modules/electron/package.json'), 'utf8'));
const RUNTIME = `electron-${version}-linux-${process.arch}`;
const ZIP = `electron-v${version}-linux-${process.arch}.zip`;
const script = (says) => Buffer.from(`#!/bin/sh\necho ${says}\n`);
const ARCHIVE = zipOf([
  { name: 'electron', content: script('official'), mode: 0o100755 },
  { name: 'resources/filler', content: Buffer.alloc(300_000, 'x'), mode: 0o100644 },
  { name: 'current', content: Buffer.from('resources'), mode: 0o120777 },
]);

/** An installed package that its user cannot write to, and a mirror. */
const test = base.extend({
  site: async ({ files }, use) => {
    fs.cpSync(join(ROOT, 'dist'), files.path('trawl/dist'), { recursive: true });
    files.write('trawl/package.json', '{}');
    files.write('trawl/node_modules/electron/package.json', JSON.stringify({ version }));
    files.write('trawl/node_modules/electron/checksums.json', JSON.stringify({ [ZIP]: sha256(ARCHIVE) }));
    execFileSync('chmod', ['-R', 'a-w', files.path('trawl')]);
    const mirror = await new Mirror(ARCHIVE).start();
    const { ids, home, env } = strangerTo(files);
    const cache = join(home, '.cache/trawl');
    // No test may reach the real registry.
    fs.chmodSync(files.write('bin/npm', '#!/bin/sh\necho "npm error 403 Forbidden" >&2; exit 1'), 0o755);
    const start = (more = {}) => {
      const child = spawn(process.execPath, [files.path('trawl/dist/trawl.cjs')], {
        ...ids,
        cwd: home,
        env: { ...env, PATH: `${files.path('bin')}:${env.PATH}`, ELECTRON_MIRROR: mirror.url, ...more },
      });
      const ended = Promise.all([text(child.stdout), text(child.stderr), once(child, 'exit')]);
      return Object.assign(
        ended.then(([out, err, [status]]) => ({ out, err, status })),
        { child },
      );
    };
    const inCache = (script) =>
      execFileSync('sh', ['-c', `mkdir -p "$0" && cd "$0" && ${script}`, cache], ids);
    await use({ mirror, start, cache, inCache, kept: () => fs.readdirSync(cache).sort() });
    execFileSync('chmod', ['-R', 'u+w', files.folder]);
  },
});
test.skip(process.platform !== 'linux' || process.arch !== 'x64', 'the fallback is for Linux x64');

const RAN = { out: 'official\n', status: 0 };
const half = (response) => response.write(ARCHIVE.subarray(0, ARCHIVE.length / 2));
const refuse = (response) => response.writeHead(404, { 'Content-Length': 0 }).end();

test("the runtime goes to the user's cache, once, with its links", async ({ site }) => {
  const first = await site.start();
  expect(first).toMatchObject(RAN);
  expect(first.err).toMatch(/\[#+\] 100%/);
  expect(site.kept()).toEqual([RUNTIME]);
  expect(fs.readlinkSync(join(site.cache, RUNTIME, 'current'))).toBe('resources');
  expect(await site.start()).toEqual({ ...RAN, err: '' });
  expect(site.mirror.downloads).toBe(1);

  site.inCache(`rm ${RUNTIME}/electron`);
  expect(await site.start()).toMatchObject(RAN);
  expect(site.kept()).toEqual([RUNTIME]);
});

test('a slow download outlasts the time limit, which is on silence', async ({ site }) => {
  site.mirror.send = async (response) => {
    for (let at = 0; at < ARCHIVE.length; at += 15_000)
      await sleep(200, response.write(ARCHIVE.subarray(at, at + 15_000)));
    response.end();
  };
  const slow = await site.start({ TRAWL_DOWNLOAD_TIMEOUT: '2' });
  expect(slow).toMatchObject(RAN);
  expect(slow.err).toMatch(/\[#+-+\] 5\d% · .* left/);
});

for (const [name, send, cause] of [
  ['silence', half, /nothing came for 1 s, after 14\d.* KiB of 29\d/],
  [
    'a cut',
    (response) => half(response) || setTimeout(() => response.destroy(), 100),
    /the connection was cut, after/,
  ],
  [
    'other bytes',
    (response) => response.end(Buffer.alloc(ARCHIVE.length)),
    /\.zip does not match its checksum/,
  ],
]) {
  test(`${name} in the download is named, leaves nothing, and leads to no fallback`, async ({ site }) => {
    site.mirror.send = send;
    const { status, err } = await site.start({ TRAWL_DOWNLOAD_TIMEOUT: '1' });
    expect(err).toMatch(cause);
    expect(err).not.toContain('npm');
    expect([status, site.kept()]).toEqual([2, []]);
  });
}

test('an interrupted download leaves nothing, and a killed one nothing past the next start', async ({
  site,
}) => {
  const whole = site.mirror.send;
  site.mirror.send = half;
  for (const [index, signal] of ['SIGINT', 'SIGKILL'].entries()) {
    const running = site.start();
    await expect.poll(() => site.mirror.downloads).toBe(index + 1);
    running.child.kill(signal);
    await running;
    expect(site.kept()).toHaveLength(index);
  }
  site.mirror.send = whole;
  expect(await site.start()).toMatchObject(RAN);
  expect(site.kept()).toEqual([RUNTIME]);
});

test('three starts at once all run', async ({ site }) => {
  const waiting = [];
  site.mirror.send = (response) =>
    waiting.push(response) === 3 && waiting.forEach((each) => each.end(ARCHIVE));
  expect(await Promise.all([site.start(), site.start(), site.start()])).toMatchObject([RAN, RAN, RAN]);
  expect(site.kept()).toEqual([RUNTIME]);
});

test('a server that refuses, and a cache that cannot be written, are named', async ({ site }) => {
  site.mirror.send = refuse;
  const missing = await site.start({ TRAWL_ELECTRON: 'official' });
  expect(missing.err).toContain(
    `${site.mirror.url}v${version}/${ZIP}: the server answered 404 Not Found. HTTPS_PROXY`,
  );
  expect((await site.start()).err).toMatch(
    /404 Not Found\n.*third party[^]*npm failed: npm error 403 Forbidden\n$/,
  );
  site.inCache('chmod a-w .');
  expect(await site.start()).toMatchObject({
    status: 2,
    err: expect.stringContaining(`${site.cache}: permission denied`),
  });
});

test('a setting that makes no sense is named, and a missing slash is no fault', async ({ site }) => {
  for (const setting of [
    { HTTPS_PROXY: 'http://ann:50%@127.0.0.1:1' },
    { ALL_PROXY: 'ftp://127.0.0.1' },
    { ELECTRON_MIRROR: 'mirror' },
  ]) {
    const { status, err } = await site.start(setting);
    expect([status, err.split('\n').slice(1)]).toEqual([
      2,
      [expect.stringContaining(Object.keys(setting)[0]), ''],
    ]);
  }
  expect(await site.start({ ELECTRON_MIRROR: site.mirror.url.slice(0, -1) })).toMatchObject(RAN);
});

test('the proxies of the environment are used, and their passwords are not shown', async ({
  site,
  files,
}) => {
  const [key, cert] = [files.path('key.pem'), files.path('cert.pem')];
  const make = 'req -x509 -newkey rsa:2048 -nodes -subj /CN=mirror -addext subjectAltName=IP:127.0.0.1';
  execFileSync('openssl', [...make.split(' '), '-keyout', key, '-out', cert], { stdio: 'ignore' });
  const secure = await new Mirror(ARCHIVE).start({ key: fs.readFileSync(key), cert: fs.readFileSync(cert) });
  const asked = [];
  const proxy = createServer(({ url }, response) => {
    asked.push(url);
    request(`${site.mirror.url}${ZIP}`, (answer) => answer.pipe(response)).end();
  }).on('connect', ({ url, headers }, client) => {
    asked.push(url);
    client.on('error', () => undefined);
    if (headers['proxy-authorization'] !== `Basic ${btoa('ann:right')}`)
      return client.end('HTTP/1.1 407 No\r\n\r\n');
    client.write('HTTP/1.1 200 OK\r\n\r\n');
    client.pipe(connect(secure.port, '127.0.0.1').on('error', () => undefined)).pipe(client);
  });
  const address = `127.0.0.1:${await listen(proxy)}`;
  const through = (password, more) =>
    site.start({
      TRAWL_ELECTRON: 'official',
      ELECTRON_MIRROR: secure.url,
      HTTPS_PROXY: `http://ann:${password}@${address}`,
      ...more,
    });

  const { err } = await through('wrong');
  expect(err).toContain(`through the proxy http://${address}: the proxy answered 407`);
  expect(err).not.toContain('wrong');
  expect((await through('right')).err).toMatch(/certificate is not trusted.*NODE_EXTRA_CA_CERTS/);
  expect(await through('right', { NODE_EXTRA_CA_CERTS: cert })).toMatchObject(RAN);
  expect(new Set(asked.splice(0))).toEqual(new Set([`127.0.0.1:${secure.port}`]));

  for (const NO_PROXY of ['127.0.0.1', '']) {
    site.inCache(`rm -r ${RUNTIME}`);
    expect(await site.start({ http_proxy: address, NO_PROXY })).toMatchObject(RAN);
  }
  expect(asked).toEqual([`${site.mirror.url}v${version}/${ZIP}`]);
});

test('with the fallback in the cache, the official runtime is tried each day, and offered between', async ({
  site,
}) => {
  site.inCache(
    `mkdir electron-33.2.1 && cd electron-33.2.1 && echo '${script('fallback')}' >electron && chmod +x electron`,
  );
  const whole = site.mirror.send;
  site.mirror.send = refuse;
  const offered = { out: 'fallback\n', err: expect.stringContaining('TRAWL_ELECTRON=official fetches') };
  const tries = async (more) => (
    expect(await site.start(more)).toMatchObject(offered),
    site.mirror.downloads
  );
  expect([await tries(), await tries(), await tries({ NO_PROXY: 'changed' })]).toEqual([1, 1, 2]);
  expect(await site.start({ TRAWL_ELECTRON: 'npm' })).toMatchObject({ out: 'fallback\n', err: '' });

  site.mirror.send = whole;
  site.inCache('touch -d "25 hours ago" download-failed');
  expect(await site.start({ NO_PROXY: 'changed' })).toMatchObject(RAN);
});
