/** Up to this many items, going through them is faster than making a map. */
const MAX_UNMAPPED = 12;

/** Numbers distinct things from 0 up, in the order they are met, so that a typed column can stand for them. */
export class Numbering<T> {
  readonly items: T[] = [];
  private numbers: Map<T, number> | null = null;

  constructor(...first: T[]) {
    for (const item of first) this.numberOf(item);
  }

  numberOf(item: T): number {
    const { items, numbers } = this;
    const known = numbers ? (numbers.get(item) ?? -1) : items.indexOf(item);
    if (known >= 0) return known;
    numbers?.set(item, items.length);
    if (items.push(item) > MAX_UNMAPPED) this.numbers ??= new Map(items.map((one, number) => [one, number]));
    return items.length - 1;
  }
}
