import { withoutEmpty } from '../../store/paramValues';
import { COMPARE_SEPARATOR, compareUrl } from '../../store/pageUrls';
import { traceKey } from '../../trace/ids';

export const SIDES = ['a', 'b'] as const;

export type Side = (typeof SIDES)[number];

export const letterOf = (side: Side): string => side.toUpperCase();

/** What a comparison's URL says. An ID is empty where no trace is chosen. */
export interface Address extends Record<Side, string> {
  /** The trace IDs that the URL lists to choose from. They need not include A and B. */
  cohort: string[];
  params: Record<string, string>;
}

/** These name a row or a time, so they hold for one pair of traces only. */
const PAIR_PARAMS = ['span', 'focus', 'range'];
const VIEW_PARAMS = ['view', 'changed', 'uiFind', ...PAIR_PARAMS];

/** The embedding parameters, which are read at page load. They stay, so that a reload is still embedded. */
const EMBED_PARAM = /^ui(Embed|Theme)$/;

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

export function readAddress(path: string, search: string): Address {
  const [a, ...rest] = (/\/trace\/([^/]*)\/?$/i.exec(path)?.[1] ?? '').split(COMPARE_SEPARATOR);
  const query = new URLSearchParams(search);
  return {
    a: decoded(a),
    b: decoded(rest.join(COMPARE_SEPARATOR)),
    cohort: query.getAll('cohort').filter(Boolean),
    params: withoutEmpty([...query].filter(([name]) => VIEW_PARAMS.includes(name) || EMBED_PARAM.test(name))),
  };
}

export function pathOf({ a, b, cohort, params }: Address): string {
  const path = compareUrl(a, b, cohort);
  const query = new URLSearchParams(params);
  return query.size > 0 ? `${path}${cohort.length > 0 ? '&' : '?'}${query}` : path;
}

/** Without empty IDs, and with one spelling of each. */
export function distinctIds(ids: string[]): string[] {
  const seen = new Set<string>();
  return ids.filter((id) => id !== '' && !seen.has(traceKey(id)) && seen.add(traceKey(id)));
}

/** The address with other traces on its sides. One that they replace stays at hand in the cohort. */
export function withTraces(address: Address, chosen: Partial<Record<Side, string>>): Address {
  const { a, b } = { ...address, ...chosen };
  const cohort = distinctIds([...address.cohort, address.a, address.b, a, b]);
  const params = Object.entries(address.params).filter(([name]) => !PAIR_PARAMS.includes(name));
  return { a, b, cohort: cohort.length > distinctIds([a, b]).length ? cohort : [], params: Object.fromEntries(params) };
}
