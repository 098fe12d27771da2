/** Apart from the contract, so that the preload script does not carry the validator. */
export const CHANNELS = {
  request: 'trawl:request',
  event: 'trawl:event',
  /** Paths of dropped files. Only the preload script can send here, and only for real `File` objects. */
  drop: 'trawl:drop',
} as const;
