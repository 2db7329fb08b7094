/** Numbers the things that many traces share, so that a digest holds numbers and not texts. */
export class Dictionary<Entry> {
  readonly entries: Entry[] = [];
  private readonly ids = new Map<string, number>();

  find(key: string): number | undefined {
    return this.ids.get(key);
  }

  intern(key: string, entry: Entry): number {
    const id = this.ids.get(key) ?? this.entries.push(entry) - 1;
    this.ids.set(key, id);
    return id;
  }
}

/** One text for two, whatever they hold. */
export const pairKey = (first: string, second: string): string => `${first.length} ${first}${second}`;

export function append<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}
