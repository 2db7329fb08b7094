import { closeSync, openSync, writeSync } from 'node:fs';

export const FIRST_START_MS = 1_790_000_000_000;
export const MS_BETWEEN_TRACES = 5;

const hex = (number: number): string =>
  BigInt.asUintN(64, BigInt(number) * 0x9e3779b97f4a7c15n)
    .toString(16)
    .padStart(16, '0');

const text = (key: string, stringValue: string): object => ({ key, value: { stringValue } });

function request(trace: number, count: number, pick: (choices: number) => number): object {
  const route = pick(12);
  const start = BigInt(FIRST_START_MS + trace * MS_BETWEEN_TRACES) * 1_000_000n;
  const step = 1_000_000 + pick(9_000_000);
  const byService = new Map<string, object[]>();
  for (let i = 0; i < count; i++) {
    const service = `service-${i ? 1 + ((route + i) % 4) : 0}`;
    if (!byService.has(service)) byService.set(service, []);
    byService.get(service)!.push({
      traceId: hex(trace + 1) + hex(trace + 7),
      spanId: hex(trace * count + i + 1),
      parentSpanId: i ? hex(trace * count + 1) : '',
      name: i ? `call ${(route + i) % 20}` : `GET /route/${route}`,
      kind: 2,
      startTimeUnixNano: String(start + BigInt(i * step)),
      endTimeUnixNano: String(start + BigInt(i ? i * step + pick(step) : count * step)),
      attributes: [text('region', `r${pick(4)}`), text('user.id', `u${pick(1e6)}`)],
      status: pick(200) ? {} : { code: 2 },
    });
  }
  const resourceSpans = [...byService].map(([name, spans]) => ({
    resource: { attributes: [text('service.name', name)] },
    scopeSpans: [{ spans }],
  }));
  return { resourceSpans };
}

/** Seeded OTLP JSON Lines with a trace on each line, as a collector's file exporter writes them. */
export function writeManyTraces(path: string, traces: number, spansEach: number): void {
  let state = 1;
  const pick = (choices: number): number => ((state = (Math.imul(state, 1664525) + 1013904223) >>> 0) >>> 8) % choices;
  const file = openSync(path, 'w');
  for (let trace = 0; trace < traces; trace++) writeSync(file, `${JSON.stringify(request(trace, spansEach, pick))}\n`);
  closeSync(file);
}
