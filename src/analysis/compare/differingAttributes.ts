import { spellingsOf } from '../../trace/renamedKeys';
import { attributeText, type Attribute } from '../../trace/span';

/** A side that lacks the key has null. */
export interface AttributePair {
  key: string;
  a: Attribute | null;
  b: Attribute | null;
}

type ByKey = Map<string, [Attribute[], Attribute[]]>;

/** An attribute that each side has under another of its names becomes one entry, `old → new`. */
function joinRenamed(byKey: ByKey): void {
  for (const [key, [inA, inB]] of [...byKey]) {
    const other = inB.length === 0 && spellingsOf(key).find((one) => byKey.get(one)?.[0].length === 0);
    if (!other) continue;
    byKey.set(`${key} → ${other}`, [inA, byKey.get(other)![1]]);
    byKey.delete(key);
    byKey.delete(other);
  }
}

/** By key. Values are compared as text, since formats differ in the types they give them. Repeated keys pair in order. */
export function pairAttributes(
  a: readonly Attribute[],
  b: readonly Attribute[],
): { differing: AttributePair[]; same: AttributePair[] } {
  const byKey: ByKey = new Map();
  [a, b].forEach((attributes, side) => {
    for (const attribute of attributes) {
      if (!byKey.has(attribute.key)) byKey.set(attribute.key, [[], []]);
      byKey.get(attribute.key)![side].push(attribute);
    }
  });
  joinRenamed(byKey);
  const pairs = [...byKey.keys()].sort().flatMap((key) => {
    const [inA, inB] = byKey.get(key)!;
    const length = Math.max(inA.length, inB.length);
    return Array.from({ length }, (_, at): AttributePair => ({ key, a: inA[at] ?? null, b: inB[at] ?? null }));
  });
  const isSame = (pair: AttributePair): boolean =>
    pair.a !== null && pair.b !== null && attributeText(pair.a.value) === attributeText(pair.b.value);
  return { differing: pairs.filter((pair) => !isSame(pair)), same: pairs.filter(isSame) };
}
