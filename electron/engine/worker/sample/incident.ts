// A made-up afternoon in a web shop. A change of configuration starves the order service of database connections, and
// the other services fail with it until the change is rolled back.

export const SERVICES = ['gateway', 'orders', 'payments', 'database'] as const;
export type Service = (typeof SERVICES)[number];
export const MINUTES = 120;

const START = Date.UTC(2026, 0, 12, 13);
const at = (minute: number, second = 0): number => START + (minute * 60 + second) * 1000;
const CHANGED_AT = at(62, 10);
const MENDED_AT = at(71, 40);
/** The pool's old connections last for a while after the change. */
const WORSENS_FOR = 150_000;
const REQUESTS_PER_MINUTE = 3750;

type Level = 'DEBUG' | 'INFO' | 'WARN' | 'ERROR' | 'FATAL';
type Write = (
  service: Service,
  time: number,
  level: Level,
  source: string,
  message: string,
  request?: string,
) => void;

const iso = (time: number): string => new Date(time).toISOString();
const LAYOUTS: Record<
  Service,
  (time: number, level: Level, source: string, message: string, request?: string) => string
> = {
  gateway: (time, level, _, message, request) =>
    `${iso(time)} ${level.padEnd(5)} ${request ? `[${request}] ` : ''}${message}`,
  orders: (time, level, source, message, request) =>
    `${iso(time).replace('T', ' ').replace('Z', '+00:00')} ${level.padEnd(5)} [${request ?? 'main'}] shop.orders.${source}: ${message}`,
  payments: (time, level, _, msg, request) =>
    JSON.stringify({ time: iso(time), level: level.toLowerCase(), msg, request }),
  database: (time, level, _, message) =>
    `${iso(time).replace('T', ' ').replace('Z', ' UTC')} [${2100 + (time % 37)}] ${level === 'INFO' ? 'LOG' : level === 'WARN' ? 'WARNING' : level}:  ${message}`,
};

const POOL_TRACE = `
shop.orders.OrderException: could not load the order
\tat shop.orders.OrderService.load(OrderService.java:88)
\tat shop.orders.OrderController.handle(OrderController.java:41)
\tat shop.http.Dispatcher.dispatch(Dispatcher.java:207)
Caused by: java.sql.SQLTransientConnectionException: no connection after 2000 ms (size=5, in use=5)
\tat shop.db.Pool.borrow(Pool.java:132)
\tat shop.orders.OrderRepository.find(OrderRepository.java:57)
\t... 3 more`;
const COUPON_TRACE = `
java.lang.NullPointerException: coupon has no expiry date
\tat shop.orders.Coupons.apply(Coupons.java:64)
\tat shop.orders.OrderController.handle(OrderController.java:45)
\tat shop.http.Dispatcher.dispatch(Dispatcher.java:207)`;

type Event = [time: number, Service, Level, source: string, message: string];

/** Every two seconds while requests wait, so that any part of the outage shows its cause. */
const POOL_WARNINGS = Array.from({ length: (MENDED_AT - CHANGED_AT) / 2000 - 1 }, (_, tick): Event => [
  CHANGED_AT + 2000 * (tick + 1),
  'orders',
  'WARN',
  'Pool',
  'all 5 connections are in use; db.pool.size was 50 until the last change of configuration',
]);

const POOL_CHANGES = [1, 2, 3, 4].map((instance): Event => [
  CHANGED_AT + 40 * instance,
  'orders',
  'WARN',
  'Pool',
  `db.pool.size has been lowered from 50 to 5 on instance ${instance}`,
]);

const EVENTS: Event[] = [
  [at(0), 'orders', 'INFO', 'Config', 'loaded revision 411: db.pool.size=50 db.pool.wait=2000ms'],
  [at(24, 3), 'database', 'INFO', '', 'automatic vacuum of table "shop.carts" removed 18,204 rows'],
  [at(38, 51), 'gateway', 'WARN', '', 'the certificate for shop.example expires in 21 days'],
  [CHANGED_AT, 'orders', 'INFO', 'Config', 'loaded revision 412: db.pool.size=5 db.pool.wait=2000ms'],
  ...POOL_CHANGES,
  ...POOL_WARNINGS,
  [at(65, 20), 'gateway', 'WARN', '', 'upstream orders is failing its health check'],
  [at(67, 2), 'payments', 'FATAL', '', 'the queue of unconfirmed payments is full; restarting'],
  [MENDED_AT, 'orders', 'INFO', 'Config', 'rolled back to revision 411: db.pool.size=50 db.pool.wait=2000ms'],
  [at(72, 5), 'gateway', 'INFO', '', 'upstream orders is healthy again'],
];

function serve(time: number, random: (below: number) => number, write: Write): void {
  const hex = (): string => random(0x10000).toString(16).padStart(4, '0');
  const request = `req-${hex()}${hex()}-${hex()}`;
  const [order, customer] = [400_000 + random(99_999), 10_000 + random(19_999)];
  const pays = random(3) === 0;
  const route = pays ? `POST /api/orders/${order}/checkout` : `GET /api/orders/${order}`;
  const strain = time < CHANGED_AT || time >= MENDED_AT ? 0 : Math.min(1, (time - CHANGED_AT) / WORSENS_FOR);
  const waited = random(100) < 85 * strain ? 200 + random(3400 * strain) : 0;
  const respond = (level: Level, status: number, took: number): void =>
    write(
      'gateway',
      time + took,
      level,
      '',
      `${route} status=${status} took=${took}ms customer=${customer}`,
      request,
    );
  write('gateway', time, 'DEBUG', '', `routing ${route} from 203.0.113.${random(255)} to orders`, request);
  if (waited >= 2000) {
    write(
      'orders',
      time + 2002,
      'ERROR',
      'OrderController',
      `request for order ${order} failed${POOL_TRACE}`,
      request,
    );
    if (pays)
      write(
        'payments',
        time + 2004,
        'ERROR',
        '',
        `order ${order} could not be confirmed; the payment is held`,
        request,
      );
    return respond('ERROR', 503, 2006);
  }
  if (waited > 0)
    write(
      'orders',
      time + waited,
      'WARN',
      'OrderRepository',
      `waited ${waited} ms for a database connection`,
      request,
    );
  let took = waited + 3 + random(20);
  if (random(40) === 0)
    write(
      'database',
      time + took,
      'INFO',
      '',
      `duration: ${120 + random(400)} ms  statement: SELECT * FROM orders WHERE customer_id = ${customer}`,
    );
  if (random(2500) === 0) {
    write(
      'orders',
      time + took,
      'ERROR',
      'OrderController',
      `request for order ${order} failed${COUPON_TRACE}`,
      request,
    );
    return respond('ERROR', 500, took + 2);
  }
  write(
    'orders',
    time + took,
    'INFO',
    'OrderService',
    `loaded order ${order} with ${1 + random(8)} items for customer ${customer}`,
    request,
  );
  const isDeclined = pays && random(30) === 0;
  const charge = `${5 + random(240)}.${10 + random(90)} EUR for order ${order}`;
  if (pays)
    write(
      'payments',
      time + (took += 40 + random(160)),
      isDeclined ? 'WARN' : 'INFO',
      '',
      isDeclined ? `the card was declined: ${charge}` : `charged ${charge}`,
      request,
    );
  respond('INFO', isDeclined ? 402 : 200, took + 2);
}

/** One minute of one service's log. The services' minutes agree, since each comes from the same seed. */
export function sampleMinute({ service, minute }: { service: Service; minute: number }): {
  bytes: Uint8Array;
} {
  const lines: [time: number, text: string][] = [];
  const write: Write = (from, time, ...rest) => {
    if (from === service && time >= at(minute) && time < at(minute + 1))
      lines.push([time, LAYOUTS[from](time, ...rest)]);
  };
  // The last requests of the minute before end in this one.
  for (const each of minute > 0 ? [minute - 1, minute] : [minute]) {
    let state = Math.imul(each + 1, 0x9e3779b1) | 1;
    const random = (below: number): number =>
      Math.floor((((state = (Math.imul(state, 1_664_525) + 1_013_904_223) | 0) >>> 8) / 2 ** 24) * below);
    const requests = REQUESTS_PER_MINUTE * (1 + 0.25 * Math.sin((each - 40) / 24)) + random(300);
    for (let request = each < minute ? Math.floor(0.95 * requests) : 0; request < requests; request++) {
      state = Math.imul(each * 100_003 + request + 1, 0x9e3779b1) | 1;
      state = Math.imul(state ^ (state >>> 15), 0x85ebca6b);
      serve(at(each) + Math.floor((60_000 * request) / requests), random, write);
    }
  }
  for (const [time, from, ...rest] of EVENTS) write(from, time, ...rest);
  return {
    bytes: Buffer.from(
      lines
        .sort(([a], [b]) => a - b)
        .map(([, text]) => `${text}\n`)
        .join(''),
    ),
  };
}
