import { expect, it } from 'vitest';
import { drawTrace } from '../../trace/testing/drawTrace';
import { Digests } from './digests';

/** Each use as `type service name ×count time`, with the time in µs. */
async function usesOf(picture: string): Promise<string[]> {
  const source = new Digests();
  await source.add(await drawTrace(picture));
  return source.uses.operation.map((operation, use) => {
    const { type, service, name } = source.operations.all[operation];
    return `${type} ${service} ${name} ×${source.uses.count[use]} ${source.uses.time[use] / 1000}`;
  });
}

it("books a call's time outside its callee to the link, whatever the callee's clock says", async () => {
  expect(
    await usesOf(`
      web: GET /cart 0-1000 span.kind=server
        web: GET 100-400 span.kind=client
          cart: GET /items/7 5000-5250 span.kind=server
        web: GET 500-800 span.kind=client
          cart: GET /items/8 5400-5650 span.kind=server`),
  ).toEqual(['handler web GET /cart ×1 400', 'link web GET /items/{id} ×2 100', 'handler cart GET /items/{id} ×2 500']);
});

it("measures a message's wait for its consumer", async () => {
  expect(
    await usesOf(`
      web: send 0-100 span.kind=producer
        mail: process 900-1000 span.kind=consumer`),
  ).toContain('queue web process ×1 800');
});

it('does not count waiting for a sibling as own work', async () => {
  expect(
    await usesOf(`
      web: GET /cart 0-1000000 span.kind=server
        web: filter 1000-999000
        web: GET 2000-990000 span.kind=client
          cart: GET /items 3000-989000 span.kind=server`),
  ).toContain('work web filter ×1 0');
});

it('adds nothing of a trace whose reading is canceled', async () => {
  const source = new Digests();
  const cancel = (): never => {
    throw new Error('Cancelled');
  };
  await expect(source.add(await drawTrace('web: GET 0-10'), cancel)).rejects.toThrow('Cancelled');
  expect([source.all, source.uses.operation]).toEqual([[], []]);
});
