import { heap, kernel, Scratch } from '../kernel/kernel';
import type { PlainText } from '../text/plain-text';

const kernelOutput = new Scratch();

/** Lines of one text, in order, each known by the address of its terminator. Reused from block to block. */
export class LineSet {
  ends = new Int32Array(0);
  size = 0;

  /** Empties the set and makes room. */
  reset(capacity: number): this {
    if (capacity > this.ends.length) this.ends = new Int32Array(Math.max(capacity, 2 * this.ends.length));
    this.size = 0;
    return this;
  }

  add(end: number): void {
    this.ends[this.size++] = end;
  }

  /** Takes the lines that a kernel function writes to `out`. */
  fillFromKernel(text: PlainText, list: (out: number) => number): this {
    const out = kernelOutput.reserve(4 * (text.end - text.start));
    const size = list(out);
    this.reset(size).size = size;
    if (size > 0) this.ends.set(heap.words.subarray(out / 4, out / 4 + size));
    return this;
  }

  fillWithAll(text: PlainText): this {
    return this.fillFromKernel(text, (out) =>
      kernel.listLineEnds(text.start, text.end, text.terminator, out),
    );
  }

  /** From terminators in any order, which may repeat. */
  fillWith(ends: number[]): this {
    const isInOrder = ends.every((end, at) => at === 0 || end > ends[at - 1]!);
    const distinct = isInOrder ? ends : [...new Set(ends)].sort((a, b) => a - b);
    this.reset(distinct.length).ends.set(distinct);
    this.size = distinct.length;
    return this;
  }

  copy(other: LineSet): this {
    this.reset(other.size).size = other.size;
    this.ends.set(other.ends.subarray(0, other.size));
    return this;
  }

  /** Keeps the lines that are in `other`, or with `present` false, those that are not. */
  keep(other: LineSet, present: boolean): this {
    const { ends, size } = this;
    let next = 0;
    let kept = 0;
    for (let index = 0; index < size; index++) {
      const end = ends[index]!;
      while (next < other.size && other.ends[next]! < end) next++;
      if ((next < other.size && other.ends[next] === end) === present) ends[kept++] = end;
    }
    this.size = kept;
    return this;
  }

  fillWithUnion(left: LineSet, right: LineSet): this {
    this.reset(left.size + right.size);
    let next = 0;
    for (let index = 0; index < left.size; index++) {
      const end = left.ends[index]!;
      for (; next < right.size && right.ends[next]! <= end; next++) {
        if (right.ends[next] !== end) this.add(right.ends[next]!);
      }
      this.add(end);
    }
    while (next < right.size) this.add(right.ends[next++]!);
    return this;
  }

  /** The place of each line among `all`, counted from 0. */
  ordinalsIn(all: LineSet): number[] {
    const { ends, size } = this;
    const ordinals = new Array<number>(size);
    for (let ordinal = 0, found = 0; found < size; ordinal++)
      if (all.ends[ordinal] === ends[found]) ordinals[found++] = ordinal;
    return ordinals;
  }
}
