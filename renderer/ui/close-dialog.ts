import { createContext } from 'react';

/** Given by whoever shows a dialog. */
export const CloseDialog = createContext<() => void>(() => undefined);
