// The table view's choices go by path alone, so that a report which is written anew each day keeps its columns.
import { isDeepStrictEqual } from 'node:util';
import type { TableChoice } from '../../../shared/settings';
import type { SettingsFile } from './settings-file';

export const KEPT_TABLES = 200;

export function storedTableOf(settings: SettingsFile, paths: string[]): TableChoice {
  const stored = settings.values.tables.find((table) => isDeepStrictEqual(table.paths, paths));
  return { isOn: stored?.isOn, columns: stored?.columns ?? [] };
}

export function storeTable(settings: SettingsFile, paths: string[], choice: TableChoice): void {
  const others = settings.values.tables.filter((table) => !isDeepStrictEqual(table.paths, paths));
  settings.change({ tables: [{ paths, ...choice }, ...others].slice(0, KEPT_TABLES) });
}
