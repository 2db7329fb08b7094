/** Memoizes a costly function whose inputs mostly repeat. The cache is cleared once it holds `limit` results. */
export function memoize<T>(make: (text: string) => T, limit = 4096): (text: string) => T {
  const known = new Map<string, T>();
  return (text) => {
    let value = known.get(text);
    if (value === undefined) {
      if (known.size === limit) known.clear();
      known.set(text, (value = make(text)));
    }
    return value;
  };
}

/** Works a value out when it is first asked for. */
export function once<T>(make: () => T): () => T {
  let made: { value: T } | undefined;
  return () => (made ??= { value: make() }).value;
}
