/** What the rules for queries, URLs and attributes need to know of one redaction. */
export interface Policy {
  /** The placeholder of a value. */
  hide: (value: string) => string;
  /** Whether the names of a system's parts may stay at all: its services, spans, routes, tables and tools. */
  keepsNames: boolean;
  /** Whether the name of a service or a span that stays has this in it already, so that hiding it gains nothing. */
  isShown: (name: string) => boolean;
}
