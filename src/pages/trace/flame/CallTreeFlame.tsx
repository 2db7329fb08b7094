import { useMemo, type ReactElement } from 'react';
import { rootTime, type CallTree } from '../../../analysis/callTree/callTree';
import { NO_NODE } from '../../../analysis/callTree/callPathTree';
import { isDetached, mergedLayout, type FlameMeasure } from '../../../analysis/layout/flameLayout';
import { upTo } from '../../../analysis/common/order';
import { formatDuration } from '../../../trace/time';
import { formatCount, formatShare } from '../../../trace/wording';
import { colorOf } from '../../../ui/colors';
import type { FrameLook } from '../../../ui/flame/drawFlame';
import { FlameGraph, type FlameGraphProps } from '../../../ui/flame/FlameGraph';
import { Figures } from '../../../ui/Tooltip';

export function nodeLabel({ labels, label }: CallTree, node: number): string {
  return `${labels[label[node]].service}: ${labels[label[node]].name}`;
}

/** What a tooltip says of a node. `whole` is the tree's `rootTime`. */
export function NodeFigures(props: { tree: CallTree; node: number; whole: number; note?: string }): ReactElement {
  const { tree, node, whole, note } = props;
  const spans = tree.spans[node];
  const withShare = (time: number): string => `${formatDuration(time)} (${formatShare(time, whole)})`;
  return (
    <Figures
      title={nodeLabel(tree, node)}
      figures={[
        ['Spans', formatCount(spans) + (tree.errors[node] > 0 ? `, ${formatCount(tree.errors[node])} failed` : '')],
        [spans > 1 ? 'Total' : 'Duration', formatDuration(tree.total[node])],
        ['Mean', spans > 1 && formatDuration(tree.total[node] / spans)],
        ['Self time', formatDuration(tree.self[node])],
        ['Critical path', withShare(tree.criticalTotal[node])],
        ['Own critical time', tree.critical[node] !== tree.criticalTotal[node] && withShare(tree.critical[node])],
      ]}
      note={note}
    />
  );
}

interface CallTreeFlameProps extends Pick<
  FlameGraphProps,
  'label' | 'zoomed' | 'onZoom' | 'selected' | 'onSelect' | 'highlighted'
> {
  tree: CallTree;
  measure: FlameMeasure;
  /** By service, unless this is given. */
  colorOfNode?: (node: number) => string;
}

/** A call tree, of one trace or of many, as a flame graph. Its frames are the tree's nodes. */
export function CallTreeFlame({ tree, measure, colorOfNode, ...graph }: CallTreeFlameProps): ReactElement {
  const frames = useMemo(() => mergedLayout(tree, measure), [tree, measure]);
  const failed = useMemo(() => upTo(tree.count).filter((node) => tree.errors[node] > 0), [tree]);
  const whole = useMemo(() => rootTime(tree), [tree]);
  const look = useMemo(
    (): FrameLook => ({
      labelOf(node) {
        const { service, name } = tree.labels[tree.label[node]];
        const time = formatDuration(measure === 'critical' ? tree.criticalTotal[node] : tree.total[node]);
        const suffix = tree.spans[node] > 1 ? `×${formatCount(tree.spans[node])}  ${time}` : time;
        return { prefix: `${service}: `, text: name, suffix };
      },
      colorOf: colorOfNode ?? ((node) => colorOf(tree.labels[tree.label[node]].service)),
      isDimmed: (node) => tree.matches[node] === 0,
      kindOf: (node) => tree.label[node],
    }),
    [tree, measure, colorOfNode],
  );

  function noteOn(node: number): string | undefined {
    const above = tree.parent[node];
    if (measure === 'critical' || above === NO_NODE) return undefined;
    if (isDetached(tree, node)) return `Drawn apart, as it ran mostly outside its parent, ${nodeLabel(tree, above)}.`;
    if (frames.width[node] > tree.total[node] * 0.95) return undefined;
    return `Drawn ${formatDuration(frames.width[node])} wide: work that ran in parallel shares its parent's time.`;
  }
  const describe = (node: number): ReactElement => <NodeFigures {...{ tree, node, whole }} note={noteOn(node)} />;
  return <FlameGraph {...graph} frames={frames} look={look} failed={failed} describe={describe} />;
}
