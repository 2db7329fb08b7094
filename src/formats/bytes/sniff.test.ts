import { expect, test } from 'vitest';
import { readTraces } from '../readTraces';

test('reads a short reply whose buffer is taken back when the next chunk is asked for', async () => {
  async function* refilled() {
    const chunk = Uint8Array.from(new TextEncoder().encode('{"data":[]}'));
    yield chunk;
    structuredClone(chunk.buffer, { transfer: [chunk.buffer] });
  }
  expect((await readTraces(refilled())).parts).toEqual([]);
});
