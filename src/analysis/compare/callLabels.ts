import type { Trace } from '../../trace/buildTrace';
import { Numbering } from '../../trace/numbering';
import { nameOf, type SpanIndex } from '../../trace/table';
import { addsToName, asksAnother, callsOf, MAX_SPANS_READ } from '../calls/calls';
import { pacedLoop, type Pace } from '../common/pacing';
import type { Features } from './features';

/**
 * The labels whose spans get decoded: those with the most time, within `MAX_SPANS_READ`. A label is read in both traces
 * or in neither, or equal spans would end up with different labels.
 */
function labelsToRead(sides: Features[]): Set<number> {
  const uses = new Map<number, { spans: number; time: number }>();
  for (const { label, table } of sides) {
    label.forEach((one, span) => {
      const use = uses.get(one) ?? { spans: 0, time: 0 };
      uses.set(one, { spans: use.spans + 1, time: use.time + table.duration[span] });
    });
  }
  let left = MAX_SPANS_READ;
  const longestFirst = [...uses].sort(([, a], [, b]) => b.time - a.time);
  return new Set(longestFirst.flatMap(([label, { spans }]) => (spans <= left && (left -= spans) >= 0 ? label : [])));
}

function callText(trace: Trace, span: SpanIndex): string {
  const call = callsOf(trace).of(span);
  return `${asksAnother(call) ? call.callee : ''}\n${addsToName(call, nameOf(trace.table, span)) ? call.action : ''}`;
}

/** Splits the labels in place, so that different queries, routes and callees under one name are not taken for one. */
export async function splitLabelsByCall(sides: Features[], pace: Pace): Promise<void> {
  const toRead = labelsToRead(sides);
  const firstFree = sides.reduce((most, { label }) => label.reduce((a, b) => Math.max(a, b), most), 0) + 1;
  const split = new Numbering<string>();
  for (const { trace, label } of sides) {
    await pacedLoop(label.length, pace, (span) => {
      if (toRead.has(label[span])) label[span] = firstFree + split.numberOf(`${label[span]} ${callText(trace, span)}`);
    });
  }
}
