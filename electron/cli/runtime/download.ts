import { downloadArtifact, ElectronDownloadCacheMode, type Progress as Transfer } from '@electron/get';
import { EnvHttpProxyAgent } from 'undici';
import { ProgressMeter, type Progress } from '../../../shared/progress';
import { DownloadFailure, type Attempt } from './download-failure';
import { checkMirror, proxiesIn } from './route';

export interface Wanted {
  version: string;
  architecture: string;
  /** Without them, the mirror's own list is believed. */
  checksums?: Record<string, string>;
}

/** A slow link may take as long as it needs. */
const SILENCE_SECONDS = 30;
const TICKS_PER_SECOND = 4;

function silenceSeconds(): number {
  const chosen = Number(process.env.TRAWL_DOWNLOAD_TIMEOUT);
  return chosen > 0 ? Math.min(chosen, 86_400) : SILENCE_SECONDS;
}

/** Notes in `attempt` where the first request goes. Later ones are redirects. */
function connect(attempt: Attempt): ReturnType<EnvHttpProxyAgent['compose']> {
  const proxies = proxiesIn(process.env);
  const unlimited = { headersTimeout: 0, bodyTimeout: 0, connectTimeout: 0 };
  // Most proxies tunnel only to the port of HTTPS.
  const agent = new EnvHttpProxyAgent({ ...proxies, ...unlimited, proxyTunnel: false });
  return agent.compose((dispatch) => (request, handler) => {
    const url = `${String(request.origin).replace(/\/$/, '')}${request.path}`;
    if (url.endsWith('/SHASUMS256.txt')) attempt.listUrl ??= url;
    attempt.url ??= url;
    const proxy = attempt.url.startsWith('https:') ? proxies.httpsProxy : proxies.httpProxy;
    attempt.proxy = proxy && (proxies.noProxy ? `${proxy} (unless NO_PROXY has it)` : proxy);
    return dispatch(request, handler);
  });
}

/** Fetches Electron's zip into `scratch`, verifies it, and returns its path. Throws a `DownloadFailure`. */
export async function download(
  { version, architecture, checksums }: Wanted,
  scratch: string,
  onProgress: (progress: Progress) => void,
): Promise<string> {
  const attempt: Attempt = { received: 0 };
  checkMirror(process.env);
  const dispatcher = connect(attempt);
  const meter = new ProgressMeter('Downloading');
  const giveUp = new AbortController();
  // Counted in ticks, so that the time for which the command was suspended is not taken for silence.
  let silentTicks = 0;
  const watchdog = setInterval(() => {
    if (++silentTicks <= silenceSeconds() * TICKS_PER_SECOND) return;
    attempt.silentSeconds = silenceSeconds();
    giveUp.abort();
  }, 1000 / TICKS_PER_SECOND);
  const getProgressCallback = ({ transferred, total }: Transfer): void => {
    silentTicks = 0;
    // The list of checksums comes after the archive.
    if (transferred < attempt.received) return;
    Object.assign(attempt, { received: transferred, total: total ?? undefined });
    onProgress(meter.read(transferred, attempt.total));
  };
  try {
    return await downloadArtifact({
      version,
      artifactName: 'electron',
      arch: architecture,
      checksums,
      tempDirectory: scratch,
      // A zip that Electron's own tools have kept is used, but a second copy of the runtime is not kept.
      cacheMode: ElectronDownloadCacheMode.ReadOnly,
      cacheRoot: process.env.electron_config_cache,
      downloadOptions: {
        quiet: true,
        signal: giveUp.signal,
        dispatcher,
        getProgressCallback,
      },
    });
  } catch (error) {
    throw new DownloadFailure(error, attempt);
  } finally {
    clearInterval(watchdog);
  }
}
