import { drawJaegerTrace, EPOCH_US, openTraces } from '../../../trace/testing/drawTrace';
import { diagnose } from '../diagnose';
import { Digests, type Digest } from '../digests';
import type { Diagnosis } from '../report';

/** A span, without its times. Its children run one after another, and its own time follows them. */
export interface Step {
  /** `service: name`. */
  label: string;
  /** In milliseconds. */
  own: number;
  children?: Step[];
  /** As `drawTrace` takes them. */
  tags?: string;
  /** Each is a level and a message, such as `info Order 7 paid`. */
  lines?: string[];
}

export const work = (label: string, own: number, ...children: Step[]): Step => ({ label, own, children });

export const tagged = (tags: string, step: Step): Step => ({ ...step, tags: `${step.tags ?? ''} ${tags}`.trim() });

export const logging = (step: Step, ...lines: string[]): Step => ({ ...step, lines });

export const failing = (step: Step): Step => tagged('error=true', step);

export const handler = (label: string, own: number, ...children: Step[]): Step =>
  tagged('span.kind=server', work(label, own, ...children));

/** A client span of `caller` that spends `transit` outside its callee. */
export const call = (caller: string, transit: number, callee: Step): Step =>
  tagged('span.kind=client', work(`${caller}: GET`, transit, callee));

export const query = (service: string, table: string, own: number): Step =>
  tagged('span.kind=client db.system=postgresql', work(`${service}: SELECT ${table}`, own));

/** Up to a fifth more or less, in a way that repeats from run to run. */
const jitter = (trace: number, span: number): number => 1 + Math.sin(trace * 12.9898 + span * 78.233) / 5;

function pictureOf(root: Step, trace: number): string {
  const lines: string[] = [];
  const draw = (step: Step, depth: number, start: number): number => {
    const line = lines.push('') - 1;
    const afterChildren = (step.children ?? []).reduce((at, child) => draw(child, depth + 1, at), start);
    const end = afterChildren + Math.round(step.own * 1000 * jitter(trace, line));
    lines[line] = `${' '.repeat(depth)}${step.label} ${start}-${end} ${step.tags ?? ''}`;
    return end;
  };
  draw(root, 0, 0);
  return lines.join('\n');
}

export type Traffic = (trace: number) => Step;

export const traceIdOf = (trace: number): string => (trace + 1).toString(16).padStart(32, '0');

/** In microseconds since 1970. Traces are a second apart. */
export const startOf = (trace: number): number => EPOCH_US + trace * 1e6;

const inOrder = (step: Step): Step[] => [step, ...(step.children ?? []).flatMap(inOrder)];

const fieldsOf = (line: string): object[] =>
  Object.entries(/^(?<level>\S+) (?<message>.*)/s.exec(line)!.groups!).map(([key, value]) => ({ key, value }));

/** The contents of a Jaeger file. A service written `cart@a` is `cart` on the pod `a`. */
export function trafficFile(traffic: Traffic, count: number, first = 0): { data: object[] } {
  const data = Array.from({ length: count }, (_, at) => {
    const trace = first + at;
    const drawn = drawJaegerTrace(pictureOf(traffic(trace), trace), {
      traceId: traceIdOf(trace),
      startUs: startOf(trace),
    });
    const processes = Object.keys(drawn.processes).map((id): [string, object] => {
      const [serviceName, pod] = id.slice('p-'.length).split('@');
      return [id, { serviceName, tags: pod ? [{ key: 'k8s.pod.name', type: 'string', value: pod }] : [] }];
    });
    const steps = inOrder(traffic(trace));
    const spans = drawn.spans.map((span: { startTime: number }, index: number) => ({
      ...span,
      logs: (steps[index].lines ?? []).map((line) => ({ timestamp: span.startTime, fields: fieldsOf(line) })),
    }));
    return { ...drawn, spans, processes: Object.fromEntries(processes) };
  });
  return { data };
}

export async function addTraffic(source: Digests, traffic: Traffic, count: number, first = 0): Promise<Digest[]> {
  const digests: Digest[] = [];
  if (count === 0) return digests;
  for (const trace of await openTraces(trafficFile(traffic, count, first))) digests.push(await source.add(trace));
  return digests;
}

export async function diagnoseTraffic(before: Traffic, after: Traffic, count = 40): Promise<Diagnosis> {
  const source = new Digests();
  const sides = {
    before: await addTraffic(source, before, count),
    after: await addTraffic(source, after, count, count),
  };
  return diagnose(source, sides);
}
