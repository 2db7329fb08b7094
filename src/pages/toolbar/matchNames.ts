/** A test of names by `uiFind`: any word or quoted phrase, in any case. Null if there is nothing to look for. */
export function nameMatcher(text: string): ((name: string) => boolean) | null {
  const terms = Array.from(text.toLowerCase().matchAll(/"([^"]*)"?|\S+/g), ([word, phrase]) => phrase ?? word);
  const wanted = terms.filter(Boolean);
  return wanted.length > 0 ? (name) => wanted.some((term) => name.toLowerCase().includes(term)) : null;
}
