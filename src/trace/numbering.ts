/** Numbers distinct things from 0 up, in the order they are met, so that a typed column can stand for them. */
export class Numbering<T> {
  readonly items: T[] = [];
  private readonly numbers = new Map<T, number>();

  constructor(...first: T[]) {
    for (const item of first) this.numberOf(item);
  }

  numberOf(item: T): number {
    let number = this.numbers.get(item);
    if (number === undefined) this.numbers.set(item, (number = this.items.push(item) - 1));
    return number;
  }
}
