type Numbers = Uint8Array | Uint32Array | Float64Array;

/** A number for each block, growing as blocks are added. Unwritten blocks read as 0. */
export class BlockArray<Values extends Numbers> {
  private values: Values;

  constructor(private readonly Type: new (length: number) => Values) {
    this.values = new Type(0);
  }

  get(block: number): number {
    return this.values[block] ?? 0;
  }

  write(first: number, values: ArrayLike<number>): void {
    this.reserve(first + values.length);
    this.values.set(values, first);
  }

  set(block: number, value: number): void {
    this.reserve(block + 1);
    this.values[block] = value;
  }

  copy(first: number, count: number): Values {
    this.reserve(first + count);
    return this.values.slice(first, first + count) as Values;
  }

  private reserve(length: number): void {
    if (length <= this.values.length) return;
    const larger = new this.Type(Math.max(length, Math.ceil(1.5 * this.values.length)));
    larger.set(this.values);
    this.values = larger;
  }
}
