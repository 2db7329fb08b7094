import { describe, expect, test } from 'vitest';
import { summarize, summarizeTrace } from '../analysis/summary/summary';
import { traceKey } from '../trace/ids';
import { spanIdOf } from '../trace/table';
import { openTraces } from '../trace/testing/drawTrace';
import { readTraceFile } from './readTraces';
import { cases, hasCorpus, manifest, readCase, readCorpus } from './testing/corpus';

describe.skipIf(!hasCorpus)('public trace files', () => {
  test('are there', () => expect(manifest.length).toBeGreaterThan(0));

  test.for(manifest)('$file gives its counts', async ({ file, traces }) => {
    const opened = await openTraces(readCorpus(file));
    const counted = opened.map(({ table, fragments }, index) => {
      const { traceId, spans, services, durationUs } = summarize(table);
      const ids = new Set(Array.from({ length: spans }, (_, span) => spanIdOf(table, span)));
      return {
        traceId: traceKey(traceId),
        // The manifest counts records, of which several may be fragments of one Zipkin span.
        spans: spans + [...fragments.values()].flat().length,
        services,
        durationUs,
        ...(traces[index]?.distinctSpanIds && { distinctSpanIds: ids.size }),
      };
    });
    expect(counted).toEqual(traces.map((trace) => ({ ...trace, traceId: traceKey(trace.traceId) })));
    expect((await readTraceFile(file, [readCorpus(file)])).notices).toEqual([]);
  });
});

describe('hard cases', () => {
  test.for(cases.filter((one) => !one.expect.refused))('$file: $rule', async (one) => {
    const traces = await openTraces(readCase(one.file));
    expect(traces.map(summarizeTrace)).toMatchObject([one.expect]);
  });

  test.for(cases.filter((one) => one.expect.refused))('$file: $rule', async (one) => {
    const error = await readTraceFile('input', [readCase(one.file)]).catch((thrown) => thrown);
    expect(error.name).toBe('FormatError');
    expect(error.message).toMatch(new RegExp(`^input: .*(${one.expect.refused})`, 'i'));
  });
});
