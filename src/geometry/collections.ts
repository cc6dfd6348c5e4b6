// Small helpers for lists, maps and caches.

/** Appends a value to the list of its key, which is made on first use. */
export function addTo<Key, Value>(groups: Map<Key, Value[]>, key: Key, value: Value): void {
  const group = groups.get(key);
  if (group) group.push(value);
  else groups.set(key, [value]);
}

/** Remembers a result for as long as its argument lives, which must never change: see accept.ts. */
export function remembered<Key extends object, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const known = new WeakMap<Key, Value>();
  return (key) => {
    if (!known.has(key)) known.set(key, compute(key));
    return known.get(key) as Value;
  };
}

/** Cuts a list into runs of `size`, of which the last may be shorter. */
export function chunk<T>(items: readonly T[], size: number): T[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, k) =>
    items.slice(k * size, (k + 1) * size),
  );
}

/** The first `count` items, at least one. The rest are never asked for, so a generator does no more work. */
export function firstOf<T>(items: Iterable<T>, count: number): T[] {
  const taken: T[] = [];
  for (const item of items) {
    taken.push(item);
    if (taken.length === count) break;
  }
  return taken;
}

/** Makes the value on first use. */
export function once<T>(make: () => T): () => T {
  let made: [T] | undefined;
  return () => (made ??= [make()])[0];
}

/** {@link remembered} for a result that is larger than its argument: only the last one is kept. */
export function rememberedLast<Key extends object, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  let known = new WeakMap<Key, Value>();
  return (key) => {
    if (!known.has(key)) known = new WeakMap([[key, compute(key)]]);
    return known.get(key) as Value;
  };
}

/** A union-find structure: it sorts numbers into groups, as pairs of them are found to belong together. */
export class Groups {
  private readonly parents = new Map<number, number>();

  /** The smallest number in this one's group. */
  leaderOf(member: number): number {
    let root = member;
    for (let next = this.parents.get(root); next !== undefined; next = this.parents.get(root)) root = next;
    if (root !== member) this.parents.set(member, root);
    return root;
  }

  unite(a: number, b: number): void {
    const first = this.leaderOf(a);
    const second = this.leaderOf(b);
    if (first !== second) this.parents.set(Math.max(first, second), Math.min(first, second));
  }

  /** The leader of each number that is not one itself. */
  leaders(): ReadonlyMap<number, number> {
    for (const member of this.parents.keys()) this.leaderOf(member);
    return this.parents;
  }
}

/** {@link remembered} for any key, such as a number, for as long as the function lives. */
export function cached<Value, Key = number>(compute: (key: Key) => Value): (key: Key) => Value {
  const known = new Map<Key, Value>();
  return (key) => {
    const found = known.get(key);
    if (found !== undefined && found !== null) return found;
    const value = compute(key);
    known.set(key, value);
    return value;
  };
}
