import { drawJaegerTrace, openTrace } from '../../../trace/testing/drawTrace';
import { unpaced } from '../../common/pacing';
import { layOutRun } from '../rows';
import { findRun } from '../run';

/** Like `drawTrace`, with further attributes and events for the spans on the given lines, from 1. */
export function drawRunTrace(picture, extras = {}) {
  const trace = drawJaegerTrace(picture);
  const toTags = (attributes) =>
    Object.entries(attributes).map(([key, value]) => ({
      key,
      type: 'string',
      value: typeof value === 'string' ? value : JSON.stringify(value),
    }));
  for (const [line, { events = [], ...attributes }] of Object.entries(extras)) {
    const span = trace.spans[line - 1];
    span.tags.push(...toTags(attributes));
    span.logs = events.map((fields) => ({ timestamp: span.startTime, fields: toTags(fields) }));
  }
  return trace;
}

export async function openRun(file) {
  const trace = await openTrace(file);
  return { trace, run: await findRun(trace, unpaced) };
}

export const drawRun = (picture, extras) => openRun(drawRunTrace(picture, extras));

/** `100/20`, with `r`, `w` and `t` for cache reads, cache writes and reasoning where there are any. */
export function shortTokens(tokens) {
  if (!tokens) return '';
  const { input, output, cacheRead, cacheWrite, reasoning } = tokens;
  const extras = [cacheRead && `r${cacheRead}`, cacheWrite && `w${cacheWrite}`, reasoning && `t${reasoning}`];
  return [`${input}/${output}`, ...extras.filter(Boolean)].join(' ');
}

/** The rows of a run as indented lines. */
export function describeRun(run, detail = 'calls') {
  return layOutRun(run, [...run.nodes.keys()], detail, new Set()).map(({ node, level }) => {
    const { kind, name, round, agent, tokens, failed } = run.nodes[node];
    const ofSeveral = round > 0 && run.agents[agent].rounds.length > 1 && `#${round}`;
    const words = [kind, name, ofSeveral, shortTokens(tokens), failed && 'FAILED'];
    return '  '.repeat(level) + words.filter(Boolean).join(' ');
  });
}
