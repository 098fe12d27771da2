import { labelOf, type CommandId } from '../../shared/commands';
import { describeKey, keysOf } from '../../shared/keys';
import { platformOf, type Platform } from '../../shared/platform';

export const PLATFORM: Platform = platformOf(navigator.userAgent);

/** A command's keys, as this platform writes them. */
export function shortcutsOf(id: CommandId): string[] {
  return keysOf(id, PLATFORM).map((key) => describeKey(key, PLATFORM));
}

export function shortcutOf(id: CommandId): string | undefined {
  return shortcutsOf(id)[0];
}

/** A dialog has the name of the command that opens it. */
export const titleOf = (id: CommandId): string => labelOf(id).replace('…', '');
