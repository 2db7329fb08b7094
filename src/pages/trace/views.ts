import type { ComponentType } from 'react';
import { hasAgentSpans } from '../../trace/agentMarks';
import { lazyComponent } from '../../ui/lazyComponent';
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
  /** It shows the selected span itself, so the side panel stays shut. */
  showsDetails?: boolean;
  /** Whether it shows only the zoomed range. */
  followsZoom?: (params: URLSearchParams) => boolean;
}

export const TIMELINE: View = { id: '', label: 'Timeline', component: Timeline, followsZoom: () => true };

export const VIEWS: View[] = [
  TIMELINE,
  {
    id: 'flame',
    label: 'Flame graph',
    component: lazyComponent(() => import('./flame/FlameView')),
    followsZoom: (params) => !['merged', 'critical'].includes(params.get('flame') ?? ''),
  },
  { id: 'statistics', label: 'Statistics', component: lazyComponent(() => import('./statistics/StatisticsView')) },
  { id: 'spans', label: 'Spans', component: lazyComponent(() => import('./spans/SpansView')) },
  { id: 'logs', label: 'Logs', component: lazyComponent(() => import('./logs/LogsView')) },
  { id: 'graph', label: 'Graph', component: lazyComponent(() => import('./graph/TraceGraphView')) },
  {
    id: 'agents',
    label: 'Agents',
    component: lazyComponent(() => import('./agents/AgentView')),
    offered: ({ table }) => hasAgentSpans(table),
    showsDetails: true,
    followsZoom: () => true,
  },
];
