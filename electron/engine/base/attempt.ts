import { messageOf, UserError } from '../../../shared/errors';
import { codeOf, errorWithCode } from './errors';

/** An error in a form that keeps its code between threads. */
export interface Fault {
  message: string;
  code?: string;
  isForUser: boolean;
}

export function toFault(error: unknown): Fault {
  return { message: messageOf(error), code: codeOf(error), isForUser: error instanceof UserError };
}

export function fromFault({ message, code, isForUser }: Fault): Error {
  return isForUser ? new UserError(message) : errorWithCode(code, message);
}

/** Runs work on one file of a batch. That file's troubles are returned, so the others go on. */
export function attempt<T>(
  work: () => T,
): { value: T; fault?: undefined } | { value?: undefined; fault: Fault } {
  try {
    return { value: work() };
  } catch (error) {
    const isAboutTheFile =
      error instanceof UserError || (error instanceof Error && typeof codeOf(error) === 'string');
    if (!isAboutTheFile) throw error;
    return { fault: toFault(error) };
  }
}
