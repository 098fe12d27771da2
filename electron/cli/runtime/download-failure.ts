import { messageOf } from '../../../shared/errors';
import { formatBytes } from '../../../shared/format';
import { causeOf, codeOf, FileError } from '../../engine/system';
import { withoutPasswords } from './route';

/** What is known of a download when it fails. */
export interface Attempt {
  url?: string;
  /** Of the mirror's checksums, which are fetched after the archive. */
  listUrl?: string;
  proxy?: string;
  received: number;
  total?: number;
  /** Set if it was given up for its silence. */
  silentSeconds?: number;
}

/** No runtime is this small. */
const PAGE_BYTES = 1024 * 1024;

const NETWORK_CAUSES: Record<string, string> = {
  ENOTFOUND: 'the name was not found',
  EAI_AGAIN: 'the name could not be looked up',
  ECONNREFUSED: 'the connection was refused',
  ECONNRESET: 'the connection was cut',
  UND_ERR_SOCKET: 'the connection was cut',
  UND_ERR_RES_CONTENT_LENGTH_MISMATCH: 'the connection was cut',
  ENETUNREACH: 'there is no route to it',
  EHOSTUNREACH: 'there is no route to it',
  ETIMEDOUT: 'it does not answer',
  UND_ERR_CONNECT_TIMEOUT: 'it does not answer',
};

/** `fetch` says only that it failed, and keeps the reason some causes down. */
function rootOf(error: unknown): unknown {
  const inner: unknown =
    error instanceof AggregateError ? error.errors[0] : (error as Error | undefined)?.cause;
  return inner instanceof Error ? rootOf(inner) : error;
}

function networkCause(error: unknown): string {
  const { response } = error as { response?: Response };
  if (response) return `the server answered ${response.status} ${response.statusText}`.trim();
  const refusal = /^Proxy response \((\d+)\)/.exec(messageOf(error));
  if (refusal) return `the proxy answered ${refusal[1]}`;
  if (/CERT|SELF_SIGNED|LEAF_SIGNATURE/.test(codeOf(error) ?? ''))
    return `its certificate is not trusted (${messageOf(error)}); NODE_EXTRA_CA_CERTS names a file of more authorities`;
  return NETWORK_CAUSES[codeOf(error) ?? ''] ?? messageOf(error);
}

/** A download that failed, with its real cause as the message. */
export class DownloadFailure extends Error {
  /** The server could not be had at all, as opposed to a fault that another try or the user can mend. */
  readonly isUnreachable: boolean;

  constructor(failure: unknown, { url, listUrl, proxy, received, total, silentSeconds }: Attempt) {
    const error = rootOf(failure) as NodeJS.ErrnoException;
    const isOfDisk = error.path !== undefined || /^E(NOSPC|DQUOT|FBIG|ROFS|IO)$/.test(error.code ?? '');
    const source = `${url ?? 'the mirror'}${proxy ? ` through the proxy ${proxy}` : ''}`;
    const reach = `${formatBytes(received)}${total ? ` of ${formatBytes(total)}` : ''}`;
    let message: string;
    if (isOfDisk) message = error.path ? new FileError(error.path, error).message : causeOf(error);
    else if (/checksum/i.test(error.message))
      message = /^No checksum/.test(error.message)
        ? `no checksum is known for ${source}`
        : `${source} does not match its checksum${received < PAGE_BYTES ? `; the ${formatBytes(received)} that came may be a firewall's page` : ''}`;
    else {
      const cause = silentSeconds ? `nothing came for ${silentSeconds} s` : networkCause(error);
      message = listUrl
        ? `${listUrl}: ${cause}`
        : `${source}: ${cause}${received > 0 ? `, after ${reach}` : ''}`;
    }
    super(withoutPasswords(message));
    this.isUnreachable = !isOfDisk && received === 0 && url !== undefined && !/answered 40[17]/.test(message);
  }
}
