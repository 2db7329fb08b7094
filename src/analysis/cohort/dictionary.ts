/**
 * Numbers the things that many traces share, so that a digest holds numbers and not texts. A key need only be unique
 * within its `scope`, a small number, which spares joining texts for every lookup.
 */
export class Dictionary<Entry> {
  readonly entries: Entry[] = [];
  private readonly idsByScope: (Map<string, number> | undefined)[] = [];

  find(key: string, scope = 0): number | undefined {
    return this.idsByScope[scope]?.get(key);
  }

  intern(key: string, entry: Entry, scope = 0): number {
    const ids = (this.idsByScope[scope] ??= new Map());
    const id = ids.get(key) ?? this.entries.push(entry) - 1;
    ids.set(key, id);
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
