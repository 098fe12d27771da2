import { join } from 'node:path';
import { cacheFolder } from '../engine/system';

export const sampleFolder = (): string => join(cacheFolder(), 'sample-incident');
