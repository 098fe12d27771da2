import { closeSync, openSync, writeFileSync } from 'node:fs';

const USERS = 50_000;
const RECORDS_PER_WRITE = 20_000;
const START = Date.UTC(2026, 0, 12);
const MESSAGES = [
  'request served',
  'request served from the cache',
  'upstream was slow, so the request was tried again',
  'the token for "orders" has expired',
];

/** The same made-up requests each time, as JSON Lines or as CSV. Some records of JSON have more keys than others. */
export function writeRequests(path: string, format: 'jsonl' | 'csv', bytes: number): void {
  let seed = 1;
  const below = (limit: number): number => (seed = (seed * 48_271) % 2_147_483_647) % limit;
  const oneOf = <T>(...items: T[]): T => items[below(items.length)]!;
  const cell = (value: string | number): string =>
    /[",]/.test(`${value}`) ? `"${`${value}`.replaceAll('"', '""')}"` : `${value}`;
  let time = START;
  const line = (): string => {
    const status = below(20) === 0 ? oneOf(404, 429, 500, 503) : oneOf(200, 200, 201, 304);
    const record = {
      ts: new Date((time += below(8))).toISOString(),
      level: status >= 500 ? 'error' : status >= 400 ? 'warn' : 'info',
      service: oneOf('gateway', 'orders', 'payments', 'search', 'accounts'),
      user: `u${below(USERS)}`,
      method: oneOf('GET', 'GET', 'POST', 'PUT'),
      path: `/api/${oneOf('orders', 'items', 'users', 'carts')}/${below(100_000)}`,
      status,
      ms: below(10 ** (4 + below(5))) / 100,
      bytes: below(50_000),
      msg: oneOf(...MESSAGES),
    };
    if (format === 'csv') return Object.values(record).map(cell).join(',');
    return JSON.stringify({
      ...record,
      error: status >= 500 ? { code: 'E_UPSTREAM', retries: [1, 2] } : undefined,
    });
  };

  const fd = openSync(path, 'w');
  if (format === 'csv') writeFileSync(fd, 'ts,level,service,user,method,path,status,ms,bytes,msg\n');
  for (let written = 0; written < bytes;) {
    const piece = `${Array.from({ length: RECORDS_PER_WRITE }, line).join('\n')}\n`;
    writeFileSync(fd, piece);
    written += piece.length;
  }
  closeSync(fd);
}
