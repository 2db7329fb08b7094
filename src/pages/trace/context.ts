import { createContext, use } from 'react';
import type { Scope } from '../../analysis/layout/rows';
import type { TimeScale } from '../../analysis/layout/timeScale';
import type { SpanIndex } from '../../trace/table';
import type { TimeRange } from '../../trace/time';
import type { OpenedTrace } from '../../worker/traceJobs';

/** What all views of a trace share. It does not change while the user zooms, scrolls or selects. */
export interface TraceView {
  trace: OpenedTrace;
  /** The focus and the filter. */
  scope: Scope;
  colorOf: (span: SpanIndex) => string;
  /** Selects a span, which opens its details; `NO_SPAN` closes them. */
  select: (span: SpanIndex) => void;
  /** Selects a span and brings it on screen, lifting whatever hides it. */
  showSpan: (span: SpanIndex) => void;
  /** Makes a span the root of all views; `NO_SPAN` goes back to the whole trace. */
  focusOn: (span: SpanIndex) => void;
  /** Null shows the whole extent. */
  setRange: (range: TimeRange | null) => void;
}

export const TraceViewContext = createContext<TraceView | null>(null);
export const useTraceView = (): TraceView => use(TraceViewContext)!;

export const ScaleContext = createContext<TimeScale | null>(null);
/** The zoomed range on the time axis. */
export const useScale = (): TimeScale => use(ScaleContext)!;

export const SelectionContext = createContext<SpanIndex>(-1);
/** The span whose details are open, or `NO_SPAN`. */
export const useSelectedSpan = (): SpanIndex => use(SelectionContext);

export const FoundContext = createContext<Int32Array>(new Int32Array(0));
/** The spans that the find box matches, ascending. */
export const useFoundSpans = (): Int32Array => use(FoundContext);
