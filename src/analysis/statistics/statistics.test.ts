import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { labelOf } from '../../trace/table';
import { drawTrace } from '../../trace/testing/drawTrace';
import { markAncestors, WHOLE_TRACE } from '../layout/rows';
import { groupName, percentile, SPREAD, statisticsOf, statisticsRows } from './statistics';
import { randomPicture } from '../testing/randomPicture';

const SHOP = `
web: GET 0-1000 span.kind=server
  db: query 0-100 error=true table=users
  cart: query 100-900
    db: query 200-400 table=items
    db: query 300-700 table=items
  db: ping 900-950 span.kind=internal`;

/** Times in µs. */
async function figures(groupings, { scope = WHOLE_TRACE, sort = ['total', true], measure = 'duration' } = {}) {
  const trace = await drawTrace(SHOP);
  const levels = await statisticsOf(
    trace,
    scope.matches ? { ...scope, matches: markAncestors(trace.table, scope.matches) } : scope,
    groupings,
  );
  const rows = await statisticsRows(levels, { column: sort[0], descending: sort[1] }, measure);
  return Array.from(rows.group, (group, row) => {
    const groups = levels[rows.level[row]];
    const times = [groups.total, groups.self, groups.critical].map((column) => column[group] / 1000);
    return [
      `${' '.repeat(rows.level[row])}${groupName(groups, group)}`,
      groups.count[group],
      groups.errors[group],
      ...times,
    ];
  });
}
const names = async (...args) => (await figures(...args)).map(([name]) => name);

it('takes the nearest rank as a percentile', () => {
  const upTo = (count) => Array.from({ length: count }, (_, at) => at + 1);
  expect([50, 95, 99].map((percent) => percentile(upTo(100), percent))).toEqual([50, 95, 99]);
  expect([0, 30, 40, 50, 100].map((percent) => percentile([15, 20, 35, 40, 50], percent))).toEqual([
    15, 20, 20, 35, 50,
  ]);
  expect(percentile(upTo(20), 95)).toBe(19);
});

describe('statistics', () => {
  it('by service count parallel children once against their parent', async () => {
    expect(await figures(['service'])).toEqual([
      ['web', 1, 0, 1000, 50, 50],
      ['cart', 1, 0, 800, 300, 400],
      ['db', 4, 1, 750, 750, 550],
    ]);
  });

  it('keep apart the operations of one name in two services, unless grouped by name', async () => {
    expect(await names(['operation'])).toEqual(['GET', 'query', 'query', 'ping']);
    expect((await figures(['name']))[0]).toEqual(['query', 4, 1, 1500, 1000, 900]);
  });

  it('give the spans without the attribute a group, which sorts last', async () => {
    expect(await figures(['attribute:table'], { sort: ['group', true] })).toEqual([
      ['users', 1, 1, 100, 100, 100],
      ['items', 2, 0, 600, 600, 400],
      ['null', 3, 0, 1850, 400, 500],
    ]);
  });

  it('count a span without a kind as internal', async () => {
    expect((await figures(['kind'])).map((row) => row.slice(0, 2))).toEqual([
      ['internal', 5],
      ['server', 1],
    ]);
  });

  it('sort subgroups within their groups', async () => {
    const inOrder = ['db', ' null', ' users', ' items', 'cart', ' null', 'web', ' null'];
    expect(await names(['service', 'attribute:table'], { sort: ['total', false] })).toEqual(inOrder);
  });

  it('sort by a percentile of the chosen measure', async () => {
    expect(await names(['service'], { sort: ['p50', true] })).toEqual(['web', 'cart', 'db']);
    expect(await names(['service'], { sort: ['p50', true], measure: 'self' })).toEqual(['cart', 'db', 'web']);
  });

  it('count the matches in focus, and not their ancestors', async () => {
    const scope = { root: 2, matches: Uint8Array.of(0, 1, 0, 0, 1, 0) };
    expect(await figures(['service'], { scope })).toEqual([['db', 1, 0, 400, 400, 400]]);
    expect(await figures(['service', 'name'], { scope: { root: -1, matches: new Uint8Array(6) } })).toEqual([]);
  });

  it('have the spread that plain lists give', async () => {
    const property = fc.asyncProperty(randomPicture, async (picture) => {
      const trace = await drawTrace(picture);
      const durations = {};
      for (const [, label, start, end] of picture.matchAll(/(\w: \w) (\d+)-(\d+)/g)) {
        (durations[label] ??= []).push((end - start) * 1000);
      }
      const [groups] = await statisticsOf(trace, WHOLE_TRACE, ['operation']);
      expect(groups.length).toBe(Object.keys(durations).length);
      groups.longest.forEach((span, group) => {
        const all = durations[labelOf(trace.table, span)];
        const covering = (percent) =>
          Math.min(...all.filter((one) => all.filter((other) => other <= one).length * 100 >= percent * all.length));
        const mean = all.reduce((a, b) => a + b) / all.length;
        const expected = [mean, Math.min(...all), ...[50, 95, 99].map(covering), Math.max(...all)];
        expect(SPREAD.map((figure) => groups.spread.duration[figure][group])).toEqual(expected);
        expect(trace.table.duration[span]).toBe(Math.max(...all));
      });
    });
    await fc.assert(property, { seed: 1, numRuns: 50 });
  }, 60_000);
});
