// What the fronts need of the system before they have a session, or without one. It loads nothing heavy.

export { abortable } from './base/abortable';
export { attempt } from './base/attempt';
export { builtFile, packageFolder, treatArchivesAsFiles, unpackedFile } from './base/assets';
export { cancellation, causeOf, codeOf, FileError, isCancellation, naming } from './base/errors';
export { cacheFolder, configFolder } from './base/folders';
export { isLeftover, ownedName } from './base/leftovers';
export { encodeName } from './base/names';
export { replaceFile } from './base/safe-write';
