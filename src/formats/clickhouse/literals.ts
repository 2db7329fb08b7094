import { parseEmbedded, type Json } from '../json/values';

const ESCAPES: Record<string, string> = { b: '\b', f: '\f', r: '\r', n: '\n', t: '\t', 0: '\0' };

export const unescaped = (text: string): string => text.replace(/\\(.)/gs, (_, char: string) => ESCAPES[char] ?? char);

/** Rewrites a map, a list or a tuple, as ClickHouse or Python spells it, as JSON. */
function toJsonText(literal: string): string {
  let [json, quote, start] = ['', '', 0];
  for (let at = 0; at < literal.length; at++) {
    const char = literal[at];
    if (quote && char === '\\') at++;
    else if (char === quote) [json, quote] = [json + JSON.stringify(unescaped(literal.slice(start, at))), ''];
    else if (quote) continue;
    else if (char === "'" || char === '"') [quote, start] = [char, at + 1];
    else json += char === '(' ? '[' : char === ')' ? ']' : char;
  }
  return json;
}

/** A map or a list that was written as text. Text that is neither stays text. */
export function parseLiteral(value: Json | undefined): Json | undefined {
  const asJson = parseEmbedded(value);
  return typeof asJson === 'string' ? parseEmbedded(toJsonText(asJson)) : asJson;
}
