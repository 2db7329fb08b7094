import type { ComponentType } from 'react';
import type { OpenedTrace } from '../../worker/traceJobs';
import { Timeline } from './timeline/Timeline';

export interface View {
  /** Its value of the URL's `view`. */
  id: string;
  label: string;
  /** It reads what it shows from `useTraceView`. All but the timeline load lazily. */
  component: ComponentType;
  /** Whether a trace has anything to show in it. */
  offered?: (trace: OpenedTrace) => boolean;
}

export const TIMELINE: View = { id: '', label: 'Timeline', component: Timeline };

export const VIEWS: View[] = [TIMELINE];
