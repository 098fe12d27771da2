import { allocate, heap, kernel } from './kernel';

/** Kernel memory that keeps its content as it grows. What is added is zero. */
export class KernelArray {
  address = 0;
  private bytes = 0;

  reserve(bytes: number): number {
    if (bytes <= this.bytes && this.address) return this.address;
    const size = Math.max(bytes, 2 * this.bytes);
    const address = allocate(size);
    heap.bytes
      .copyWithin(address, this.address, this.address + this.bytes)
      .fill(0, address + this.bytes, address + size);
    this.release();
    [this.address, this.bytes] = [address, size];
    return address;
  }

  doubles(count: number): Float64Array {
    return heap.doubles.slice(this.address / 8, this.address / 8 + count);
  }

  release(): void {
    if (this.address) kernel.release(this.address);
    this.address = this.bytes = 0;
  }
}
