import { messageOf, UserError } from '../../../shared/errors';

/** The code of the error for a file that is no longer what was indexed. */
export const CHANGED = 'TRAWL_CHANGED';
/** The code of the error for a file that has no text to view, and that a folder therefore skips. */
export const NOT_ONE_TEXT = 'TRAWL_NOT_ONE_TEXT';
/** The same for an archive that was not to be opened. */
export const ARCHIVE = 'TRAWL_ARCHIVE';
/** For a file that has text which we cannot get at. A folder skips it, but an archive would be incomplete. */
export const UNREADABLE = 'TRAWL_UNREADABLE';
/** For packed data that is wrong; and for that which is only cut, or followed by something else. */
export const [DAMAGED, BAD_END] = ['TRAWL_DAMAGED', 'TRAWL_BAD_END'];

const DEVICE_GONE = 'the device or network share is gone';

const CAUSES: Record<string, string> = {
  ENOENT: 'no such file or folder',
  ENOTDIR: 'no such file or folder',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EBUSY: 'locked by another program',
  EAGAIN: 'locked by another program',
  ETXTBSY: 'locked by another program',
  EISDIR: 'is a folder',
  ELOOP: 'its links go round in a loop',
  ENAMETOOLONG: 'the name is too long',
  ENODEV: DEVICE_GONE,
  ENXIO: DEVICE_GONE,
  ESTALE: DEVICE_GONE,
  ENOTCONN: DEVICE_GONE,
  EHOSTDOWN: DEVICE_GONE,
  ETIMEDOUT: DEVICE_GONE,
  EIO: 'the device reported an input/output error',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'too large for this file system',
  EROFS: 'the disk is read-only',
  EMFILE: 'too many files are open',
  ENFILE: 'too many files are open',
  [CHANGED]: 'the file changed while it was being read',
};

export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

export function errorWithCode(code: string | undefined, message = code): Error {
  return Object.assign(new Error(message), { code });
}

/** For bytes of a pipe or a packed file that have been let go. */
export function passed(): Error {
  return errorWithCode('TRAWL_PASSED', 'a part of it was needed after it had gone by');
}

export function causeOf(error: unknown): string {
  return CAUSES[codeOf(error) ?? ''] ?? messageOf(error);
}

/** Names the path and the cause in plain words. */
export class FileError extends UserError {
  readonly code?: string;

  constructor(
    readonly path: string,
    cause: unknown,
  ) {
    super(`${path}: ${causeOf(cause)}`, { cause });
    this.code = codeOf(cause);
  }
}

export async function naming<T>(path: string, work: Promise<T>): Promise<T> {
  try {
    return await work;
  } catch (error) {
    throw error instanceof FileError || isCancellation(error) ? error : new FileError(path, error);
  }
}

export function cancellation(): Error {
  return AbortSignal.abort().reason as Error;
}

export function isCancellation(error: unknown): boolean {
  return error instanceof Error && error.name === 'AbortError';
}
