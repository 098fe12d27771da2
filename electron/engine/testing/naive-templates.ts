import { SKELETON_BYTES } from '../worker/kernel/skeleton-codes';

/** A text's skeleton, straight from its definition. */
export function naiveSkeleton(text: string): string {
  const masked = text
    .split('\n')[0]!
    .replace(/[\0- ]+/g, ' ')
    .replace(/^ /, '')
    .replace(/[\w\-./\\$+*#%~@^]+/g, (word) => (/\d|\\|^\/|\/.*\/|.{64}/.test(word) ? '\x01' : word));
  const bytes = Buffer.from(masked);
  if (bytes.length <= SKELETON_BYTES) return masked;
  const start = bytes.toString('utf8', 0, SKELETON_BYTES).replace(/\ufffd$/, '');
  return `${start.replace(/[\w\-./\\$+*#%~@^]+$/, '')}\x01`;
}
