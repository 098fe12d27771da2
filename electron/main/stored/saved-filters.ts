import { join } from 'node:path';
import { app } from 'electron';
import { UserError } from '../../../shared/errors';
import { MAX_NAME_LENGTH, MAX_SAVED_FILTERS } from '../../../shared/limits';
import { readSmallFile } from '../../engine';
import { naming, replaceFile } from '../../engine/system';
import type { FileDialogs } from '../file-dialogs';
import { formatFilters, parseFilters } from './format';
import type { SettingsFile } from './settings-file';

const MAX_FILE_BYTES = 64 * 1024 * 1024;

export async function exportFilters(
  settings: SettingsFile,
  dialogs: FileDialogs,
): Promise<string | undefined> {
  const path = await dialogs.chooseTarget(join(app.getPath('home'), 'trawl-filters.json'));
  if (path) await replaceFile(path, formatFilters(settings.values.savedFilters));
  return path;
}

/** Replaces nothing: a filter whose name is taken by a different one gets a number. Returns how many are new. */
export async function importFilters(
  settings: SettingsFile,
  dialogs: FileDialogs,
): Promise<number | undefined> {
  const path = await dialogs.chooseFile('Import Filters');
  if (!path) return undefined;
  const imported = await naming(path, readSmallFile(path, MAX_FILE_BYTES).then(parseFilters));
  const before = settings.values.savedFilters;
  const filters = new Map(before.map(({ name, filter }) => [name, filter]));
  for (const { name, filter } of imported) {
    const isTaken = (other: string): boolean =>
      filters.has(other) && JSON.stringify(filters.get(other)) !== JSON.stringify(filter);
    let free = name;
    for (let number = 2; isTaken(free); number++) free = `${name.slice(0, MAX_NAME_LENGTH - 8)} (${number})`;
    filters.set(free, filter);
  }
  if (filters.size > MAX_SAVED_FILTERS)
    throw new UserError(`There can be at most ${MAX_SAVED_FILTERS} saved filters`);
  settings.change({ savedFilters: [...filters].map(([name, filter]) => ({ name, filter })) });
  return filters.size - before.length;
}
