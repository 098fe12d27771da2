/** A claim on something that others may be using too. */
export interface Lease<T> {
  readonly value: T;
  release(): void;
}

/** Things that cost time to make, each kept for as long as anyone uses it. */
export class Shared<T extends { dispose(): void }> {
  private readonly entries = new Map<string, { value: T; users: number }>();

  *values(): Generator<T> {
    for (const { value } of this.entries.values()) yield value;
  }

  /** One that is no longer usable stays with those who have it. */
  use(key: string, make: () => T, isUsable?: (value: T) => boolean): Lease<T> {
    const known = this.entries.get(key);
    const entry = known && (isUsable?.(known.value) ?? true) ? known : { value: make(), users: 0 };
    this.entries.set(key, entry);
    entry.users++;
    let isReleased = false;
    const release = (): void => {
      if (isReleased) return;
      isReleased = true;
      if (--entry.users > 0) return;
      if (this.entries.get(key) === entry) this.entries.delete(key);
      entry.value.dispose();
    };
    return { value: entry.value, release };
  }
}
