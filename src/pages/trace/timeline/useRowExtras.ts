import { useEffect, useMemo, useState } from 'react';
import { useAppSelector } from '../../../store/hooks';
import { useConfig } from '../../../store/useConfig';
import { spellingsOf } from '../../../trace/renamedKeys';
import type { SpanIndex } from '../../../trace/table';
import { runJob } from '../../../worker/client';
import type { TraceHandle } from '../../../worker/openTraces';
import type { RowExtras } from '../../../worker/spanJobs';

/** Each badge shows the first of its keys that the span has. */
const DEFAULT_BADGES = [
  'http.response.status_code',
  'db.system.name',
  'rpc.system.name',
  'messaging.system.name',
  'gen_ai.request.model',
].map(spellingsOf);

const NONE: string[] = [];
const MAX_REMEMBERED = 2000;

/** Attributes are asked for only once the rows on screen have stood still for this long. */
const SETTLE_MS = 120;

/** Which attributes the rows show, each as its position in `RowExtras.values`. */
export interface RowAttributes {
  keys: string[];
  columns: number[];
  badges: number[][];
}

export function useRowAttributes(): RowAttributes {
  const { spanPillsEnabled } = useConfig().traceTimeline;
  const columns = useAppSelector((state) => state.preferences.columns ?? NONE);
  const chosenBadges = useAppSelector((state) => state.preferences.badges ?? NONE);
  return useMemo(() => {
    const usual = spanPillsEnabled
      ? DEFAULT_BADGES.filter((keys) => !keys.some((key) => chosenBadges.includes(key)))
      : [];
    const badges = [...chosenBadges.map((key) => [key]), ...usual];
    const keys = [...new Set([...columns, ...badges.flat()])];
    const positions = (some: readonly string[]): number[] => some.map((key) => keys.indexOf(key));
    return { keys, columns: positions(columns), badges: badges.map(positions) };
  }, [spanPillsEnabled, columns, chosenBadges]);
}

interface Known {
  handle: TraceHandle;
  keys: string[];
  extras: Map<SpanIndex, RowExtras>;
}

/** The events and attributes of the rows on screen, which the worker decodes once scrolling pauses. */
export function useRowExtras(handle: TraceHandle, spans: Int32Array, keys: string[]): Known['extras'] | undefined {
  const [known, setKnown] = useState<Known>();
  const extras = known?.handle === handle && known.keys === keys ? known.extras : undefined;
  useEffect(() => {
    const missing = Array.from(spans).filter((span) => !extras?.has(span));
    if (missing.length === 0) return;
    const controller = new AbortController();
    const remember = (more: Known['extras']): void => {
      const kept = extras && extras.size < MAX_REMEMBERED ? extras : [];
      setKnown({ handle, keys, extras: new Map([...kept, ...more]) });
    };
    const timer = setTimeout(
      () => {
        // The rows are whole without these, and opening a span's details reports any fault.
        runJob('rowExtras', { handle, spans: missing, keys }, { signal: controller.signal }).then(
          remember,
          () => undefined,
        );
      },
      extras ? SETTLE_MS : 0,
    );
    return () => {
      clearTimeout(timer);
      controller.abort();
    };
  }, [handle, spans, keys, extras]);
  return extras;
}
