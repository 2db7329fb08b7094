/** An empty value removes its parameter, and a list repeats it. */
export type ParamChanges = Record<string, string | number | undefined | readonly string[]>;

export function withChanges(search: string | URLSearchParams, changes: ParamChanges): string {
  const params = new URLSearchParams(search);
  for (const [name, value = ''] of Object.entries(changes)) {
    const [first, ...others] = [value].flat().map(String).filter(Boolean);
    if (first === undefined) params.delete(name);
    else params.set(name, first);
    for (const other of others) params.append(name, other);
  }
  return String(params);
}

/** The parameters that have a value. Where one is repeated, the last counts. */
export const withoutEmpty = (params: Iterable<[string, string]>): Record<string, string> =>
  Object.fromEntries([...params].filter(([, value]) => value !== ''));

export function oneOf<Value extends string>(param: string | null, values: readonly Value[], usual: Value): Value {
  return values.find((value) => value === param) ?? usual;
}

/** A whole number, or Infinity for `all`. */
export function countOf(param: string | null, usual: number, least = 1): number {
  if (param === 'all') return Infinity;
  return /^\d{1,9}$/.test(param ?? '') && Number(param) >= least ? Number(param) : usual;
}

export const countParam = (count: number): string => (count === Infinity ? 'all' : String(count));
