/** `{#3}` is three digits, `{x8}` eight hexadecimal digits, and `{a|b}` one of the words. */
const ID = '{x8}-{x4}-{x4}-{x4}-{x12}';
const ADDRESS = '10.{1|2|17|42}.{#2}.1{#2}';
const PATH = '/api/v2/{orders|customers|invoices|search|carts|sessions|shipments}';
const REGION = '{eu-west|us-east|ap-south}-{1|2}';

/** The lines of the benchmark's log, each after how often it comes. */
export const TEMPLATES: [weight: number, template: string][] = [
  [
    26,
    `INFO  gateway   [req-${ID}] {GET|GET|GET|POST|PUT} ${PATH}/{#6} status={200|200|200|201|204|304} bytes={1|2|7}{#3} took {1|2|3}{#1} ms`,
  ],
  [
    12,
    `DEBUG cache     lookup key={user|cart|price|stock}:{#7} result={hit|hit|hit|miss} shard={#1} ttl={3|6|9}00s`,
  ],
  [10, `INFO  storage   Received block blk_{|-}{#18} of size {6|7}{#7} from ${ADDRESS}:{50010|50020|50075}`],
  [6, `INFO  storage   PacketResponder {0|1|2} for block blk_{|-}{#18} terminating`],
  [
    8,
    `INFO  billing   invoice INV-{#8} issued to customer {1|2}{#4} amount={1|2|4}{#2}.{#2} currency={EUR|USD|GBP|JPY}`,
  ],
  [
    8,
    `DEBUG scheduler job {reindex|compact|export|notify}-{x6} moved from {QUEUED|BLOCKED} to RUNNING on worker-{#2} in ${REGION}`,
  ],
  [
    6,
    `INFO  auth      session opened for user {1|2}{#4} from ${ADDRESS} method={password|token|passkey} trace={x16}`,
  ],
  [6, `DEBUG gateway   health check passed for upstream ${ADDRESS}:8080 in {#1} ms`],
  [
    4,
    `INFO  queue     {"topic":"{orders|payments|emails}","partition":{#1},"offset":{1|2}{#8},"lag":{1|2}{#1},"ok":true}`,
  ],
  [
    5,
    `WARN  database  slow query took {1|2|4}{#3} ms: SELECT * FROM {orders|line_items|events} WHERE customer_id = {1|2}{#4} ORDER BY created_at`,
  ],
  [3, `WARN  gateway   [req-${ID}] upstream timed out, retry {1|2|3} of 3 for ${PATH}`],
  [
    3,
    `ERROR gateway   [req-${ID}] {POST|PUT} ${PATH}/{#6} status={500|502|503} connection reset by peer ${ADDRESS}`,
  ],
  [
    2,
    `ERROR billing   payment failed for customer {1|2}{#4}: {card declined|insufficient funds|provider error} attempt={1|2|3}`,
  ],
  [
    1,
    `{ERROR|ERROR|ERROR|FATAL} storage   disk full on /var/data/{#2}: cannot write segment {x12}, {#3} MiB free`,
  ],
];
