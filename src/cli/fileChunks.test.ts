import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { readTraceFile } from '../formats/readTraces';
import { readRecord } from '../trace/readSpan';
import { TraceSet } from '../trace/traceSet';
import { fileChunks } from './fileChunks';

const folder = mkdtempSync(join(tmpdir(), 'spoor-chunks-'));
afterAll(() => rmSync(folder, { recursive: true }));

const line = (at, bytes) =>
  JSON.stringify({
    resourceSpans: [
      {
        scopeSpans: [
          {
            spans: [
              {
                ...{ traceId: `${at + 1}`, spanId: '1', name: 'op', startTimeUnixNano: '1790000000000000000' },
                ...{ endTimeUnixNano: '1790000001000000000', attributes: [{ key: 'k', value: 'x'.repeat(bytes) }] },
              },
            ],
          },
        ],
      },
    ],
  });

async function open(lines) {
  const path = join(folder, 'traces.jsonl');
  writeFileSync(path, lines.join('\n'));
  const { parts, notices } = await readTraceFile('f', fileChunks(path));
  return { lengths: [...new TraceSet(parts)].map((trace) => readRecord(trace, 0).attributes[0].value.length), notices };
}

test.for([10_000, 3_000_000])('spans of %i bytes are whole across the blocks of a large file', async (bytes) => {
  const lengths = Array.from({ length: Math.ceil(26e6 / bytes) }, (_, at) => bytes + at);
  expect(await open(lengths.map((length, at) => line(at, length)))).toEqual({ lengths, notices: [] });
});

test('a damaged line in a later block is named by its number', async () => {
  const lines = Array.from({ length: 2000 }, (_, at) => line(at, 10_000));
  lines[1800] = lines[1800].replace(':', ' ');
  const { lengths, notices } = await open(lines);
  expect(lengths).toHaveLength(1999);
  expect(notices.join()).toMatch(/line 1,?801\b/);
});
