/** Past this many touches, going through all the files again is as quick as going through the log. */
const MAX_LOG = 4096;

/**
 * Keeps sums and selections over some items up to date, by looking again only at those that were touched. With
 * tens of thousands of files, going through all of them at every append would stall the main thread.
 */
export class Facts<Item extends object> {
  /** Each item has a slot for as long as it is among them. */
  private readonly slots: (Item | undefined)[] = [];
  private readonly slotOf = new Map<object, number>();
  private readonly freeSlots: number[] = [];
  /** The slots that were touched. It is replaced when all of them count as touched. */
  private log: number[] = [];

  setItems(items: readonly Item[]): void {
    const stays = new Uint8Array(this.slots.length);
    const added = items.filter((item) => !this.slotOf.has(item) || !(stays[this.slotOf.get(item)!] = 1));
    for (const [slot, item] of this.slots.entries()) {
      if (!item || stays[slot]) continue;
      this.touch(item);
      this.slotOf.delete(item);
      this.slots[slot] = undefined;
      this.freeSlots.push(slot);
    }
    for (const item of added) {
      const slot = this.freeSlots.pop() ?? this.slots.length;
      this.slots[slot] = item;
      this.slotOf.set(item, slot);
      this.touch(item);
    }
  }

  touch(item: object): void {
    const slot = this.slotOf.get(item);
    if (slot !== undefined && this.log.push(slot) > MAX_LOG) this.touchAll();
  }

  touchAll(): void {
    this.log = [];
  }

  sum<Name extends string>(
    measures: Record<Name, (item: Item) => number>,
  ): () => Readonly<Record<Name, number>> {
    const columns = (Object.keys(measures) as Name[]).map((name) => ({
      name,
      measure: measures[name],
      values: [] as number[],
    }));
    const totals = Object.fromEntries(columns.map(({ name }) => [name, 0])) as Record<Name, number>;
    return this.follow(totals, (slot, item) => {
      for (const { name, measure, values } of columns) {
        const [former = 0, value] = [values[slot], item ? measure(item) : 0];
        if (value !== former) totals[name] += value - former;
        values[slot] = value;
      }
    });
  }

  /** In no particular order. */
  select(test: (item: Item) => unknown): () => ReadonlySet<Item> {
    const chosen = new Set<Item>();
    const bySlot: (Item | undefined)[] = [];
    return this.follow(chosen, (slot, item) => {
      const former = bySlot[slot];
      const now = (bySlot[slot] = item && test(item) ? item : undefined);
      if (now === former) return;
      // One that has left and come back may have been chosen in another slot by now.
      if (former && bySlot[this.slotOf.get(former) ?? slot] !== former) chosen.delete(former);
      if (now) chosen.add(now);
    });
  }

  /** The result is the same object each time. */
  private follow<T>(result: T, update: (slot: number, item: Item | undefined) => void): () => T {
    let [log, read]: [number[] | undefined, number] = [undefined, 0];
    return () => {
      if (log !== this.log) this.slots.forEach((item, slot) => update(slot, item));
      else if (read < log.length) for (const slot of new Set(log.slice(read))) update(slot, this.slots[slot]);
      [log, read] = [this.log, this.log.length];
      return result;
    };
  }
}
