import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { getHeapStatistics } from 'node:v8';
import { expect, onTestFinished, test, vi } from 'vitest';
import { drawJaegerTrace } from '../trace/testing/drawTrace';
import { TraceSet } from '../trace/traceSet';
import { CommandError } from './errors';
import { readFiles } from './readFiles';

vi.mock('node:v8', () => ({ getHeapStatistics: vi.fn() }));

const heapWith = (megabytes) => ({ used_heap_size: megabytes * 2 ** 20, heap_size_limit: 2096 * 2 ** 20 });

test('reading stops with advice once the heap is nearly full, and not before', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'spoor-heap-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, 'trace.json'), JSON.stringify(drawJaegerTrace('web: root 0-9')));

  getHeapStatistics.mockReturnValue(heapWith(1700));
  expect((await readFiles([folder], new TraceSet())).read).toBe(1);

  getHeapStatistics.mockReturnValue(heapWith(1800));
  const reading = readFiles([folder], new TraceSet());
  await expect(reading).rejects.toThrow(CommandError);
  await expect(reading).rejects.toThrow(/heap of 2,048 MB; .*=--max-old-space-size=4096$/);
});
