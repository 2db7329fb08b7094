/** The syntax in brief, for the help beside the query box. */
export const QUERY_EXAMPLES: readonly [query: string, meaning: string][] = [
  ['service=cart error=true', 'All terms must hold'],
  ['name~"GET /"', 'Contains, in any case; !~ for does not'],
  ['duration>100ms self>=1.5s', 'Units: ns, us, ms, s, m, h'],
  ['http.response.status_code>=500', 'Any attribute of a span, its resource or its events'],
  ['db.system=*', 'Has the attribute'],
  ['url.full~cart OR http.url~cart', 'Either, such as a new and an old key; parentheses group'],
  ['-critical=true', 'Not; also for a group'],
  ['timeout', 'Text anywhere, or a span ID'],
  ['"name"=alice', 'An attribute named like a field'],
];
