import { useMemo } from 'react';
import { useLocation } from 'react-router';
import { ANY_TIME } from '../../sources/query';
import type { SearchRequest } from '../../store/search';
import {
  ALL_SERVICES,
  findProblems,
  readListedTraces,
  readSearch,
  toQuery,
  withPeriod,
  writeSearch,
  type SearchValues,
} from '../../store/searchUrl';
import { capabilities } from '../../store/source';
import { useConfig } from '../../store/useConfig';

const FIRST_SCREEN_LIMIT = 500;
const PAGE_LOAD_MICROS = Date.now() * 1000;

/** The history state of a bare `/search` that was asked for by name, and so does not return to the last results. */
export const FILES_WANTED = 'files';

/** What the URL asks for. */
export interface CurrentSearch {
  params: URLSearchParams;
  /** The URL names neither a search nor any traces. */
  isBare: boolean;
  values: SearchValues;
  request?: SearchRequest;
  /** Why the URL's search cannot be run. */
  problem?: string;
  /** For a URL that leaves its period open: the query string that pins it down, so that the link is stable. */
  pinned?: string;
}

export function useCurrentSearch(): CurrentSearch {
  const { search } = useLocation();
  const config = useConfig().search;
  return useMemo(() => {
    const params = new URLSearchParams(search);
    const read = readSearch(params, config);
    const values = { ...read, service: read.service || (capabilities.allServices ? ALL_SERVICES : '') };
    const { traceIds } = readListedTraces(params);
    if (traceIds.length > 0) return { params, isBare: false, values, request: { traceIds } };

    if (
      !['service', 'start', 'end', 'lookback', 'tags', 'tag', 'operation', 'traceql'].some((name) => params.get(name))
    ) {
      const limit = Math.min(FIRST_SCREEN_LIMIT, config.maxLimit);
      if (capabilities.isLive)
        return { params, isBare: true, values, request: { query: { service: '', ...ANY_TIME, limit } } };
      if (!capabilities.isFixedSet) return { params, isBare: true, values };
      const all = withPeriod({ ...values, limit }, PAGE_LOAD_MICROS);
      const query = toQuery(all);
      return { params, isBare: true, values: all, request: query && { query } };
    }

    const complete = withPeriod(values, Date.now() * 1000);
    const query = toQuery(complete);
    if (!query)
      return { params, isBare: false, values: complete, problem: Object.values(findProblems(complete)).join(' ') };
    if (values.start !== undefined && values.end !== undefined)
      return { params, isBare: false, values, request: { query } };

    const pinned = new URLSearchParams(params);
    for (const name of ['lookback', 'start', 'end']) pinned.set(name, writeSearch(complete).get(name)!);
    return { params, isBare: false, values: complete, pinned: String(pinned) };
  }, [search, config]);
}
