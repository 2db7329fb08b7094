import type { ReactElement } from 'react';
import type { Wait } from '../../../analysis/criticalPath/completionPath';
import type { PathSections } from '../../../analysis/criticalPath/criticalPath';
import type { Scope } from '../../../analysis/layout/rows';
import type { TimeScale } from '../../../analysis/layout/timeScale';
import { labelOf, type SpanIndex, type SpanTable } from '../../../trace/table';
import { formatDuration } from '../../../trace/time';
import { useTraceView } from '../context';
import { placeOnAxis } from './axisParts';
import { addSections, Stretches } from './rowFacts';

interface PathMarksProps {
  /** The spans that the row stands for. */
  spans: SpanIndex[];
  /** Their descendants have no rows. */
  closed: boolean;
  scale: TimeScale;
  widthPx: number;
}

/** Room for `waits 2.98s`, clear of the bar's own label. */
const MIN_LABELED_WAIT_PX = 190;

/** Whether the row of `span` stands for the span that a wait ends in. */
function endsIn(table: SpanTable, { before }: Wait, span: SpanIndex, closed: boolean, { matches }: Scope): boolean {
  if (before < span || before >= table.subtreeEnd[span]) return false;
  if (closed || before === span || !matches) return closed || before === span;
  let shown = before;
  while (shown !== span && !matches[shown]) shown = table.parent[shown];
  return shown === span;
}

/** A row's part of the critical path, over its part of the completion path and the waits that lead to it. */
export function PathMarks({ spans, closed, scale, widthPx }: PathMarksProps): ReactElement {
  const { trace, scope } = useTraceView();
  const { table, criticalPath, completionPath } = trace;
  const lines = (path: PathSections, kind: string): ReactElement[] => {
    const sections = new Stretches(scale, widthPx);
    for (const span of spans) addSections(sections, table, path, span, { closed, matches: scope.matches });
    const className = spans.some((span) => path.guessed[span]) ? `${kind} guessed` : kind;
    return sections.list.map((stretch, at) => <i key={at} className={className} style={placeOnAxis(...stretch)} />);
  };

  const marks: ReactElement[] = [];
  let drawnTo = -Infinity;
  const onPath = spans.filter((span) => completionPath?.onPath[span]);
  for (const wait of onPath.length > 0 ? completionPath!.waits : []) {
    const [from, to] = [Math.max(0, scale.fractionOf(wait.start)), Math.min(1, scale.fractionOf(wait.end))];
    const isTooSmall = (to - Math.max(from, drawnTo)) * widthPx < 1;
    if (isTooSmall || !onPath.some((span) => endsIn(table, wait, span, closed, scope))) continue;
    drawnTo = to;
    const time = formatDuration(wait.end - wait.start);
    const title = `Waits ${time} between ${labelOf(table, wait.after)} and ${labelOf(table, wait.before)}`;
    marks.push(
      <i key={wait.start} className="wait" style={placeOnAxis(from, to)} title={title}>
        {(to - from) * widthPx >= MIN_LABELED_WAIT_PX && <span>waits {time}</span>}
      </i>,
    );
  }
  return (
    <>
      {marks}
      {completionPath && lines(completionPath, 'completing')}
      {lines(criticalPath, 'critical')}
    </>
  );
}
