import { describe, expect, it } from 'vitest';
import { Digests } from './digests';
import { proposeSplit } from './moment';
import { splitAttributes, splitDigests, type Split } from './split';
import { addTraffic, failing, handler, query, startOf, tagged, traceIdOf, type Traffic } from './testing/traffic';

async function digestsOf(traffic: Traffic, count: number): Promise<Digests> {
  const source = new Digests();
  await addTraffic(source, traffic, count);
  return source;
}

describe('a split', async () => {
  const source = await digestsOf((trace) => {
    const root = tagged(
      `request.id=${trace} tier=${trace < 2 ? 'gold' : 'free'}`,
      handler(`web@${'abc'[trace % 3]}: GET /`, 5),
    );
    return trace === 4 ? failing(root) : root;
  }, 6);
  const span = (start: number, end: number) => ({ start: startOf(start), end: startOf(end) });

  it.each<[Split, number[], number[]]>([
    [{ by: 'moment', at: startOf(4) }, [0, 1, 2, 3], [4, 5]],
    [{ by: 'range', ...span(1, 3) }, [0, 3, 4, 5], [1, 2]],
    [{ by: 'periods', before: span(0, 2), after: span(4, 5) }, [0, 1], [4]],
    [{ by: 'failure' }, [0, 1, 2, 3, 5], [4]],
    [{ by: 'attribute', key: 'k8s.pod.name', after: ['b'] }, [0, 2, 3, 5], [1, 4]],
    [{ by: 'attribute', key: 'k8s.pod.name', before: ['a'], after: ['b'] }, [0, 3], [1, 4]],
    [{ by: 'attribute', key: 'tier', service: 'web', after: ['gold'] }, [2, 3, 4, 5], [0, 1]],
    [{ by: 'attribute', key: 'tier', service: 'other', after: ['gold'] }, [], []],
  ])('%j divides the traces', (split, before, after) => {
    const sides = splitDigests(source, source.all, split);
    const ids = [sides.before, sides.after].map((side) => side.map(({ traceId }) => traceId));
    expect(ids).toEqual([before.map(traceIdOf), after.map(traceIdOf)]);
  });

  it("is offered by the attributes that vary, a resource's first", () => {
    expect(
      splitAttributes(source, source.all)
        .map(({ key }) => key)
        .slice(0, 3),
    ).toEqual(['k8s.pod.name', 'request.id', 'tier']);
  });
});

describe('the proposed split', () => {
  const propose = async (traffic: Traffic): Promise<Split | undefined> => {
    const source = await digestsOf(traffic, 120);
    return proposeSplit(source, source.all);
  };
  const page = (own: number, queries = 1) =>
    handler('web: GET /', own, ...Array(queries).fill(query('web', 'items', 1)));

  it.each<[string, Traffic]>([
    ['times', (trace) => page(trace < 85 ? 10 : 60)],
    ['failures', (trace) => (trace >= 85 ? failing(page(10)) : page(10))],
    ['calls', (trace) => page(10, trace < 85 ? 1 : 9)],
  ])('is the moment at which %s changed', async (_, traffic) => {
    expect(await propose(traffic)).toEqual({ by: 'moment', at: startOf(85) });
  });

  it('is a range if things changed back', async () => {
    const traffic: Traffic = (trace) => page(trace >= 40 && trace < 70 ? 60 : 10);
    expect(await propose(traffic)).toEqual({ by: 'range', start: startOf(40), end: startOf(70) });
  });

  it('is none for steady traffic, an outlier, or another mix of requests', async () => {
    expect(await propose(() => page(10))).toBeUndefined();
    expect(await propose((trace) => page(trace === 100 ? 5000 : 10))).toBeUndefined();
    expect(
      await propose((trace) => (trace % 10 < (trace < 60 ? 1 : 9) ? handler('web: GET /dear', 900) : page(10))),
    ).toBeUndefined();
  });
});
