/** One of several sorted sources, at its next item. */
export interface Head {
  /** Of that item, or while it has not been loaded, no more than that. */
  reach: number;
  /** Among the sources, for ties. */
  readonly order: number;
}

export const comesBefore = (reach: number, order: number, other?: Head): boolean =>
  !other || reach < other.reach || (reach === other.reach && order < other.order);

/** A binary heap, with the source whose item comes next on top. */
export class MergeQueue<Source extends Head> {
  private readonly heap: Source[];

  constructor(sources: Source[]) {
    this.heap = sources.toSorted((a, b) => a.reach - b.reach || a.order - b.order);
  }

  get top(): Source | undefined {
    return this.heap[0];
  }

  /** The top may go on for as long as it comes before this one. */
  get rival(): Source | undefined {
    return this.heap[this.firstChildOf(0)];
  }

  /** Says that the top has moved on, or has ended. */
  update(hasEnded = false): void {
    const { heap } = this;
    const moving = hasEnded ? heap.pop()! : heap[0]!;
    if (heap.length === 0) return;
    let at = 0;
    for (
      let child = this.firstChildOf(0);
      !comesBefore(moving.reach, moving.order, heap[child]);
      child = this.firstChildOf(at)
    ) {
      heap[at] = heap[child]!;
      at = child;
    }
    heap[at] = moving;
  }

  private firstChildOf(at: number): number {
    const [left, right] = [this.heap[2 * at + 1], this.heap[2 * at + 2]];
    return right && comesBefore(right.reach, right.order, left) ? 2 * at + 2 : 2 * at + 1;
  }
}
