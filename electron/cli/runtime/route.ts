// The way to the download, as the environment sets it.

export interface Proxies {
  httpProxy: string;
  httpsProxy: string;
  noProxy: string;
}

/** The variables that curl reads, then those that npm hands to its scripts. */
export function proxiesIn(env: NodeJS.ProcessEnv): Proxies {
  const first = (...names: string[]): string =>
    names.flatMap((name) => [env[name], env[name.toUpperCase()]]).find(Boolean) ?? '';
  const proxy = (...names: string[]): string => first(...names).replace(/^(?!\w+:\/\/)(?=.)/, 'http://');
  return {
    httpProxy: proxy('http_proxy', 'all_proxy', 'npm_config_proxy'),
    httpsProxy: proxy('https_proxy', 'all_proxy', 'npm_config_https_proxy', 'http_proxy', 'npm_config_proxy'),
    noProxy: first('no_proxy', 'npm_config_noproxy'),
  };
}

/** Differs whenever a setting does that could make a failed download succeed. */
export function describeRoute(env: NodeJS.ProcessEnv): string {
  const settings = Object.entries(env).filter(([name]) =>
    /electron_(mirror|custom|use_remote)|^NODE_EXTRA_CA_CERTS$/i.test(name),
  );
  return JSON.stringify([proxiesIn(env), settings.sort()]);
}

export function withoutPasswords(text: string): string {
  return text.replace(/(\w+:\/\/)[^\s/]*@/g, '$1');
}
