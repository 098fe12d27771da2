/** From the least severe. The engine knows a level by its place here. */
export const LEVELS = ['none', 'trace', 'debug', 'info', 'warn', 'error', 'fatal'] as const;
export type Level = (typeof LEVELS)[number];

export const ERROR: number = LEVELS.indexOf('error');

/** What programs call each level. */
export const LEVEL_WORDS: Record<Level, string[]> = {
  none: [],
  trace: ['trace', 'trc', 'trce', 'verbose', 'vrb', 'finest', 'finer', 'silly'],
  debug: ['debug', 'dbg', 'dbug', 'debu', 'fine', 'config'],
  info: ['info', 'inf', 'information', 'informational', 'notice', 'note', 'log', 'default'],
  warn: ['warn', 'warning', 'wrn'],
  error: ['error', 'err', 'erro', 'eror', 'severe', 'fail', 'fault'],
  fatal: ['fatal', 'ftl', 'fata', 'crit', 'critical', 'alert', 'emerg', 'emergency', 'panic', 'dpanic'],
};

export function levelNamed(name: string): Level | undefined {
  const word = name.toLowerCase();
  return LEVELS.find((level) => level === word || LEVEL_WORDS[level].includes(word));
}
