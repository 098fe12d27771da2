import { UserError } from '../../../shared/errors';

// The way to the download, as the environment sets it.

export interface Proxies {
  httpProxy: string;
  httpsProxy: string;
  noProxy: string;
}

function firstSet(env: NodeJS.ProcessEnv, names: string[]): [name: string, value: string] {
  const name = names.flatMap((each) => [each, each.toUpperCase()]).find((each) => env[each]);
  return name ? [name, env[name]!] : ['', ''];
}

function proxyIn(env: NodeJS.ProcessEnv, ...names: string[]): string {
  const [name, value] = firstSet(env, names);
  // Names are always left to the proxy to look up, which is all that the h asks for.
  const address = value.replace(/^(?!\w+:\/\/)(?=.)/, 'http://').replace(/^socks5h:/, 'socks5:');
  try {
    if (address) decodeURIComponent(new URL(address).password + new URL(address).username);
  } catch {
    throw new UserError(
      `${name} is not an address. In a password, signs such as % and / are written %25 and %2F`,
    );
  }
  if (!/^$|^(https?|socks5):/.test(address))
    throw new UserError(`${name} must name an HTTP, HTTPS or SOCKS5 proxy`);
  return address;
}

/** The variables that curl reads, then those that npm hands to its scripts. Throws for one that makes no sense. */
export function proxiesIn(env: NodeJS.ProcessEnv): Proxies {
  const httpsProxy = proxyIn(
    env,
    'https_proxy',
    'all_proxy',
    'npm_config_https_proxy',
    'http_proxy',
    'npm_config_proxy',
  );
  return {
    httpProxy: /^http:/i.test(mirrorIn(env)[1])
      ? proxyIn(env, 'http_proxy', 'all_proxy', 'npm_config_proxy')
      : httpsProxy,
    httpsProxy,
    noProxy: firstSet(env, ['no_proxy', 'npm_config_noproxy'])[1],
  };
}

function mirrorIn(env: NodeJS.ProcessEnv): [name: string, value: string] {
  return firstSet(env, ['npm_config_electron_mirror', 'electron_mirror']);
}

/** The downloader reads the mirror by itself, and would blame the network for a slip in it. */
export function checkMirror(env: NodeJS.ProcessEnv): void {
  const [name, value] = mirrorIn(env);
  if (!value) return;
  if (!URL.canParse(value) || !/^https?:/i.test(value))
    throw new UserError(`${name} is not an HTTP or HTTPS address`);
  if (new URL(value).username) throw new UserError(`${name} cannot hold a user name or a password`);
  const hasOwnFolder = Object.keys(env).some((other) => /electron_custom_?dir/i.test(other));
  if (!value.endsWith('/') && !hasOwnFolder) env[name] = `${value}/`;
}

/** Differs whenever a setting does that could make a failed download succeed. */
export function describeRoute(env: NodeJS.ProcessEnv): string {
  const settings = Object.entries(env).filter(([name]) =>
    /electron_(mirror|custom|use_remote)|proxy$|^NODE_EXTRA_CA_CERTS$/i.test(name),
  );
  return JSON.stringify(settings.sort());
}

export function withoutPasswords(text: string): string {
  return text.replace(/(\w+:\/\/)[^\s/]*@/g, '$1');
}
