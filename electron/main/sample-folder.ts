import { join } from 'node:path';
import { cacheFolder } from '../engine/system';

/** A sample that is there is used as it is, so one with other content needs another name. */
export const sampleFolder = (): string => join(cacheFolder(), 'sample-outage');
