import type * as z from 'zod/mini';

interface StoredValue<T> {
  /** Undefined if nothing usable is stored. */
  read(): T | undefined;
  /** False if the browser refused, being full or blocked. */
  write(value: T): boolean;
}

type Area = 'localStorage' | 'sessionStorage';

export function readStorage(key: string, area: Area = 'localStorage'): string | null {
  try {
    return globalThis[area].getItem(key);
  } catch {
    return null;
  }
}

/** A value in the browser's storage, kept as `{version, value}` under `spoor.{name}`. */
export function storedValue<T>(
  name: string,
  version: number,
  schema: z.ZodMiniType<T>,
  area: Area = 'localStorage',
): StoredValue<T> {
  const key = `spoor.${name}`;
  const envelope = (): { version?: unknown; value?: unknown } => {
    try {
      return Object(JSON.parse(readStorage(key, area) ?? '{}'));
    } catch {
      return {};
    }
  };
  return {
    read() {
      const stored = envelope();
      return stored.version === version ? schema.safeParse(stored.value).data : undefined;
    },
    write(value) {
      // What a later release stored must still be there when that release is back.
      if (Number(envelope().version) > version) return false;
      try {
        globalThis[area].setItem(key, JSON.stringify({ version, value }));
        return true;
      } catch {
        return false;
      }
    },
  };
}
