import type { BlockArray } from './block-array';
import type { BlockCounts } from './block-counts';
import type { Coverage } from './coverage';
import type { FileState } from './file-state';
import type { LineIndex, WalkedStarts } from './line-index';

type Changing = 'accept' | 'add' | 'set' | 'write' | 'dropBefore';
type Index = BlockArray<Uint8Array | Float64Array> | BlockCounts | Coverage | LineIndex | WalkedStarts;

/** An index without the means to change it. */
export type ReadOnly<T> = {
  readonly [Name in keyof T as Exclude<Name, Changing>]: T[Name] extends Index ? ReadOnly<T[Name]> : T[Name];
};

type Fact = {
  [Name in keyof FileState]-?: FileState[Name] extends (...words: never) => unknown ? never : Name;
}[keyof FileState];

/** One file's identity, text and index, as the layers above the catalog see it: they can change none of it. */
export type File = ReadOnly<Pick<FileState, Fact>>;
