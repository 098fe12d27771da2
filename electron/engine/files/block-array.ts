export type Numbers = Uint8Array | Uint16Array | Uint32Array | Float64Array;

/** Making a typed array is slow, and a set of thousands of files has many that stay empty. */
const NONE = new Uint8Array(0);

/** A number for each block, growing as blocks are added. Unwritten blocks read as 0. */
export class BlockArray<Values extends Numbers> {
  private values: Values | typeof NONE = NONE;
  /** The block of the first value. */
  private first = 0;

  constructor(private readonly Type: new (length: number) => Values) {}

  get(block: number): number {
    return this.values[block - this.first] ?? 0;
  }

  write(first: number, values: ArrayLike<number>): void {
    this.reserve(first + values.length);
    this.values.set(values, first - this.first);
  }

  set(block: number, value: number): void {
    this.reserve(block + 1);
    this.values[block - this.first] = value;
  }

  copy(first: number, count: number): Values {
    this.reserve(Math.max(first + count, this.first + 1));
    return this.values.slice(first - this.first, first - this.first + count) as Values;
  }

  /** Earlier blocks will not be asked for again, and in time their room is given back. */
  dropBefore(block: number): void {
    if (2 * (block - this.first) <= this.values.length) return;
    this.values = this.values.slice(block - this.first) as Values;
    this.first = block;
  }

  private reserve(end: number): void {
    const length = end - this.first;
    if (length <= this.values.length) return;
    const larger = new this.Type(Math.max(length, Math.ceil(1.5 * this.values.length)));
    larger.set(this.values);
    this.values = larger;
  }
}
