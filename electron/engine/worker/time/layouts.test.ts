import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { PUBLIC_DATA } from '../../testing/harness';
import { stampsRead } from '../../testing/stamps-read';

// Every line here was written on 14 March 2026, twenty seconds and perhaps a fraction after 14:03.
// Each row is a line, how its time ends, and its level. Those before it are header lines.
const LAYOUTS = [
  ['2026-03-14T14:03:20.123456789+05:30 WARN disk is slow', '.123+05:30', 'warn'],
  ['2026-03-14 14:03:20 -0700 [error]: #0 flush failed', '.000-07:00', 'error'],
  ['2026-03-14 14:03:20.123 CET [77] FATAL:  role "x" does not exist', '.123+01:00', 'fatal'],
  ['2026/03/14 14:03:20.123456 main.go:12: listening', '.123Z', 'none'],
  ['[2026/03/14 14:03:20.123 +08:00] [INFO] [server.go:1] ["ready"]', '.123+08:00', 'info'],
  ['2026.03.14 14:03:20 INFO  web[][o.s.p] ready', '.000Z', 'info'],
  ['2026-03-14-14.03.20.123000+060 I1E2  LEVEL: Event', '.123+01:00', 'none'],
  ['14.03.2026 14:03:20.123 *ERROR* [main] no bundle', '.123Z', 'error'],
  ['14-Mar-2026 14:03:20.123 SEVERE [main] org.example.Start failed', '.123Z', 'error'],
  ['14-MAR-2026 14:03:20 * service_update * orcl * 0', '.000Z', 'none'],
  ['14 Mar 2026 14:03:20,123 [WARN] (pool-1) slow', '.123Z', 'warn'],
  ['3/14/2026 2:03:20 PM - Information: started', '.000Z', 'info'],
  ['Saturday, March 14, 2026 2:03:20 PM backup began', '.000Z', 'none'],
  ['Sat Mar 14 14:03:20 2026 us=123 TLS: soft reset', '.000Z', 'none'],
  ['Sat Mar 14 14:03:20 PDT 2026 job done', '.000-07:00', 'none'],
  ['Sat, 14 Mar 2026 14:03:20 GMT express:router dispatching', '.000Z', 'none'],
  ['Mar 14 2026 14:03:20: %ASA-6-302013: Built connection', '.000Z', 'none'],
  ['000123: *Mar 14 14:03:20.123: %LINK-3-UPDOWN: Interface up', '.123Z', 'none'],
  ['####<Mar 14, 2026 2:03:20,123 PM UTC> <Warning> <JDBC> <host> retry', '.123Z', 'warn'],
  ['[3/14/26 14:03:20:123 UTC] 0000004a SystemOut     O started', '.123Z', 'none'],
  ['E, [2026-03-14T14:03:20.123456 #4242] ERROR -- : no route', '.123Z', 'error'],
  ['[2026-03-14 14:03:20] production.ERROR: no such table', '.000Z', 'error'],
  ['[2026-03-14 14:03:20 +0000] [7] [CRITICAL] WORKER TIMEOUT', '.000Z', 'fatal'],
  ['[2026-03-14T14:03:20.123+0000] {task.py:11} WARNING - retry', '.123Z', 'warn'],
  ['[2026-03-14 14:03:20.123] [net] [warning] queue is long', '.123Z', 'warn'],
  ['[W 2026-03-14 14:03:20.123 ServerApp] no token', '.123Z', 'warn'],
  ['[E 260314 14:03:20 web:1] uncaught', '.000Z', 'error'],
  ['INFO  [main] 2026-03-14 14:03:20,123 Daemon.java:1 - up', '.123Z', 'info'],
  ['WARNING:root:2026-03-14 14:03:20,123 low memory', '.123Z', 'warn'],
  ['ERROR 2026-03-14 14:03:20,123 views 12 1400 failed', '.123Z', 'error'],
  ['[Nest] 41  - 03/14/2026, 2:03:20 PM   ERROR [Handler] failed', '.000Z', 'error'],
  ['[GIN] 2026/03/14 - 14:03:20 | 500 |  1.2ms | 192.0.2.1 | GET "/"', '.000Z', 'none'],
  ['\x1b[32m2026-03-14 14:03:20.123\x1b[0m | \x1b[31mERROR\x1b[0m | failed', '.123Z', 'error'],
  ['2026-03-14 14:03:20.1234|ERROR|Shop.Cart|failed', '.123Z', 'error'],
  ['20260314-14:03:20.123 : 8=FIX.4.4|35=0', '.123Z', 'none'],
  ['20260314-14:3:20:7|Step_LSC|3000|onStandStepChanged', '.007Z', 'none'],
  ['20260314T140320Z job=7 done', '.000Z', 'none'],
  ['20260314140320 batch closed', '.000Z', 'none'],
  ['  4242:20260314:140320.123 server #1 started', '.123Z', 'none'],
  ['260314 14:03:20 [Warning] table is full', '.000Z', 'warn'],
  ['[03.14 14:03:20] chrome.exe - example.org:443 open', '.000Z', 'none'],
  ['03-14 14:03:20.123 E/Camera( 412): no sensor', '.123Z', 'error'],
  ['[2026.03.14-14.03.20:123][  0]LogInit: Warning: no cache', '.123Z', 'warn'],
  ['2026年3月14日 14:03:20 [ERROR] 接続できません', '.000Z', 'error'],
  ['14:03:20 14/03/2026 pump started', '.000Z', 'none'],
  ['<11>1 2026-03-14T14:03:20.123Z host app 1 - - failed', '.123Z', 'error'],
  ['type=SYSCALL msg=audit(1773497000.123:77): arch=c000003e', '.123Z', 'none'],
  ['example.org:443 192.0.2.1 - - [14/Mar/2026:14:03:20 -0500] "GET / HTTP/1.1" 500 1', '.000-05:00', 'none'],
  [
    '- 1773497000 2026.03.14 R02-M1 2026-03-14-14.03.20.123456 R02-M1 RAS KERNEL INFO parity',
    '.123Z',
    'info',
  ],
  ['- 1773497000 2026.03.14 dn228 Mar 14 14:03:20 dn228/dn228 crond[29]: closed', '.000Z', 'none'],
  ['ts=2026-03-14T14:03:20.123Z caller=main.go:1 level=warn msg="error budget"', '.123Z', 'warn'],
  ['date=2026-03-14 time=14:03:20 devname="fw" level="notice" action="deny"', '.000Z', 'info'],
  ['{"level":50,"time":1773497000123,"msg":"failed"}', '.123Z', 'error'],
  [
    '{"msg":"due 2020-01-01 00:00:00","asctime":"2026-03-14 14:03:20,123","levelname":"INFO"}',
    '.123Z',
    'info',
  ],
  ['{"timeUnixNano":"1773497000123000000","severityText":"WARN","body":"x"}', '.123Z', 'warn'],
  ['{"@timestamp":"2026-03-14T14:03:20.123Z","log":{"level":"error"},"message":"x"}', '.123Z', 'error'],
  [
    '{"kind":"Event","level":"Metadata","requestReceivedTimestamp":"2026-03-14T14:03:20.123456Z"}',
    '.123Z',
    'none',
  ],
  ['#Fields: date time c-ip sc-status', '2026-03-14 14:03:20 192.0.2.1 500', '.000Z', 'none'],
  ['Date,Time,Level,Text', '14/03/2026,14:03:20,Error,pump stopped', '.000Z', 'error'],
  ['id;created_at;total', '7;2026-03-14 14:03:20+02;12,50', '.000+02:00', 'none'],
  ['03/14-14:03:20.123000  [**] [1:10247:3] alert', '.123Z', 'none'],
  ['14/03/2026 2:03:20 p. m. inicio', '.000Z', 'none'],
  ['14/03/2026 2:03:20 μμ έναρξη', '.000Z', 'none'],
  ['2026/3/14 下午 2:03:20 启动', '.000Z', 'none'],
  ['2026-03-14 오후 2:03:20 시작', '.000Z', 'none'],
  ['2026年3月14日 14時03分20秒 開始', '.000Z', 'none'],
  ['Mar 14 2026  2:03:20:123PM started', '.123Z', 'none'],
  ['14-MAR-26 02.03.20.123000000 PM started', '.123Z', 'none'],
  ['14/3/2026 -- 14:03:20 - <Info> - start', '.000Z', 'info'],
  ['=INFO REPORT==== 14-Mar-2026::14:03:20 ===', '.000Z', 'none'],
  ['2026_03_14_14_03_20 started', '.000Z', 'none'],
  ['2026-03-14 Sat 14:03:20 started', '.000Z', 'none'],
  ['W260314 14:03:20.123456 1 server.go:1 slow', '.123Z', 'warn'],
  ['(2026-03-14 14:03:20:123000): [be] started', '.123Z', 'none'],
  ['[ERROR] [1773497000.123000000]: no map', '.123Z', 'error'],
  ['Sat Mar 14 14:03:20 2026 +0100 pushed', '.000+01:00', 'none'],
  ['2026-03-14 14:03:20 (JST) started', '.000+09:00', 'none'],
  ['2026-03-14 14:03:20 +12.5 C', '.000Z', 'none'],
  ['03-14 14:03:20.123 2011 60464 I Tag: x', '.123Z', 'info'],
  ['{"TimeCreated":"\\/Date(1773497000123)\\/","LevelDisplayName":"Warning"}', '.123Z', 'warn'],
  ['Date,Time,AM/PM', '03/14/2026,2:03:20,PM', '.000Z', 'none'],
  ['Date,Time,Zone', '03/14/2026,14:03:20,EST', '.000-05:00', 'none'],
  ['date=2026-03-14 time=15:03:20 eventtime=1773497000123000000 tz="+0100"', '.123Z', 'none'],
  ['{"instant":{"epochSecond":1773497000,"nanoOfSecond":7000000},"level":"INFO"}', '.007Z', 'info'],
  ['2026-03-14 14:03:20 INFO connect to 10.0.0.5:80 with 18.2.0', '.000Z', 'info'],
  ['2026-03-14 14:03:20 -03:10.0.216.40(11758):app@db:[9284]:LOG:  x', '.000-03:00', 'info'],
  ['Mar 14 14:03:20 2026 PST issued', '.000-08:00', 'none'],
  ['2026-03-14 14:03:20 (UTC+01:00) started', '.000+01:00', 'none'],
  ['"Date","Time","AMPM"', '"03/14/2026","02:03:20","PM"', '.000Z', 'none'],
  ['"Date","Time","TimeZone"', '"03/14/2026","14:03:20","PDT"', '.000-07:00', 'none'],
  ['Date,Time,Name', '2026-03-14,140320,a', '.000Z', 'none'],
  ['Date,Duration,Start', '2026-03-14,00:48:48,14:03:20', '.000Z', 'none'],
  ['Mar 14 14:03:20 host app[1]: Error::new called', '.000Z', 'none'],
  ['2026-03-14 14:03:20 INFO no error was found', '.000Z', 'info'],
  ['Mar 14 14:03:20 host app[1]: 0 errors, no warning', '.000Z', 'none'],
  ['Mar 14 14:03:20 host sshd[1]: error: no such key', '.000Z', 'error'],
];

test.each(LAYOUTS.map((row) => [row.at(-3), row]))('%s', async (line, row) => {
  const [end, level] = row.slice(-2);
  for (const count of [1, 30]) {
    const lines = [...row.slice(0, -3), ...Array(count).fill(line)];
    const { entries } = await stampsRead(lines, { modified: '2026-03-20' });
    expect(entries.slice(-count)).toEqual(Array(count).fill(`2026-03-14T14:03:20${end} ${level}`));
  }
});

describe.skipIf(!existsSync(PUBLIC_DATA))('public samples', () => {
  const linesOf = (name) =>
    existsSync(PUBLIC_DATA) ? readFileSync(join(PUBLIC_DATA, name), 'utf8').trimEnd().split(/\r?\n/) : [];
  const instantOf = (entry) => [Date.parse(entry.split(' ')[0]), entry.split(' ')[1]];

  test.each(
    linesOf('time/stamps.tsv')
      .slice(1)
      .map((row) => row.split('\t')),
  )('%s', async (_, line, instant, level) => {
    for (const count of [1, 30]) {
      const { entries } = await stampsRead(Array(count).fill(line.replaceAll('\\t', '\t')), {
        modified: '2024-12-31',
      });
      expect(entries.map(instantOf)).toEqual(Array(count).fill([Date.parse(instant), level]));
    }
  });

  test('what only looks like a stamp is none, alone or within a log', async () => {
    const lines = linesOf('time/not-stamps.txt');
    for (const some of [lines, ...lines.map((line) => Array(20).fill(line))])
      expect((await stampsRead(some)).entries.filter((entry) => !entry.startsWith(' '))).toEqual([]);
    const log = lines.flatMap((line) => ['2024-03-15 09:41:07 INFO next', line]);
    expect((await stampsRead(log)).entries).toEqual(lines.map(() => '2024-03-15T09:41:07.000Z info'));
  });

  const LOGHUB = {
    Android: /^(?<m>\d+)-(?<d>\d+) (?<clock>\S+) +\d+ +\d+ (?<level>\w)/,
    Apache: /^\[\w+ (?<b>\w+) (?<d>\d+) (?<clock>\S+) (?<y>\d+)\] \[(?<level>\w+)/,
    HDFS: /^(?<y>..)(?<m>..)(?<d>..) (?<clock>\d+) \d+ (?<level>\w+)/,
    Hadoop: /^(?<y>\d+)-(?<m>\d+)-(?<d>\d+) (?<clock>\S+) (?<level>\w+)/,
    Linux: /^(?<b>\w+) +(?<d>\d+) (?<clock>\S+)/,
    OpenSSH: /^(?<b>\w+) +(?<d>\d+) (?<clock>\S+) \w+ \S+ (?:(?<level>error|fatal):)?/,
    OpenStack: /^\S+ (?<y>\d+)-(?<m>\d+)-(?<d>\d+) (?<clock>\S+) \d+ (?<level>\w+)/,
    Spark: /^(?<y>..)\/(?<m>..)\/(?<d>..) (?<clock>\S+) (?<level>\w+)/,
    Windows: /^(?<y>\d+)-(?<m>\d+)-(?<d>\d+) (?<clock>[\d:]+), (?<level>\w+)/,
    Zookeeper: /^(?<y>\d+)-(?<m>\d+)-(?<d>\d+) (?<clock>\S+) - (?<level>\w+)/,
  };
  const BY_LETTER = { v: 'trace', d: 'debug', i: 'info', n: 'info', w: 'warn', e: 'error', f: 'fatal' };

  test.each(Object.entries(LOGHUB))('every line of %s', async (name, header) => {
    const lines = linesOf(`loghub/${name}_2k.log`);
    const { entries } = await stampsRead(lines, { modified: '2026-12-19' });
    const expected = lines.map((line) => {
      const {
        y = '2026',
        b,
        m = new Date(`${b} 1 2000`).getMonth() + 1,
        d,
        clock,
        level,
      } = header.exec(line).groups;
      const [hour, minute, second, fraction = 0] = clock.match(/\d{3}$(?<!\d{4})|\d\d/g).map(Number);
      const time = Date.UTC(y.padStart(4, '20'), m - 1, d, hour, minute, second, fraction);
      return `${new Date(time).toISOString()} ${BY_LETTER[level?.[0].toLowerCase()] ?? 'none'}`;
    });
    // Its kernel writes labels of its own, which the pattern above does not know.
    const cut = (entry) => (name === 'Linux' ? entry.split(' ')[0] : entry);
    expect(entries.map(cut)).toEqual(expected.map(cut));
  });
});
