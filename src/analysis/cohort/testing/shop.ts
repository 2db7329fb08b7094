import { Random } from '../../../cli/samples/random';
import { drawJaegerTrace, EPOCH_US, openTraces } from '../../../trace/testing/drawTrace';
import { contrast } from '../contrast';
import { Cohort } from '../digest';
import { slowestTenth, splitBy } from '../selection';

export const idOfTrace = (index) => (index + 1).toString(16).padStart(4, '0').repeat(8);

/**
 * Requests whose times are noise, and whose attributes and cheap extra calls have nothing to do with them. `plant` may
 * change a request's `tags` and its `calls`, which are `[label, µs, tags]` and run one after another.
 */
export function shopTraces(count, seed, plant = () => {}, spread = 0.4) {
  const random = new Random(seed * 7919);
  return Array.from({ length: count }, (_, index) => {
    const flags = Array.from({ length: 12 }, (_, flag) => `flag.f${flag}=${random.chance(0.05 + flag * 0.04)}`);
    const request = {
      tags: [
        `request.id=${random.hex(16)}`,
        `user=u${random.integer(1, 25)}`,
        `region=${random.pick(['eu', 'us', 'ap'])}`,
        `bytes=${random.integer(100, 9000)}`,
        ...flags,
      ],
      calls: [
        ['auth: check', random.around(4000, spread), `pod=auth-${random.integer(1, 4)}`],
        ['db: SELECT', random.around(30_000, spread), `shard=s${random.integer(1, 8)}`],
        ['web: render', random.around(10_000, spread), ''],
        ...Array(random.integer(0, 3)).fill(['cache: GET', 1, '']),
      ],
    };
    plant(request, index, random);
    let now = 100;
    const lines = request.calls.map(([label, time, tags]) => `  ${label} ${now}-${(now += Math.ceil(time))} ${tags}`);
    const picture = [`web: GET /cart 0-${now + 100} ${request.tags.join(' ')}`, ...lines].join('\n');
    return drawJaegerTrace(picture, { traceId: idOfTrace(index), startUs: EPOCH_US + index * 1e6 });
  });
}

export async function cohortOf(jaegerTraces) {
  const cohort = new Cohort();
  for (const trace of await openTraces({ data: jaegerTraces })) await cohort.add(trace);
  return cohort;
}

export const cohortOfPictures = (pictures) =>
  cohortOf(pictures.map((picture, index) => drawJaegerTrace(picture, { traceId: idOfTrace(index) })));

export function contrastOf(cohort, range, digests = cohort.digests) {
  return contrast(cohort, splitBy(digests, range ?? slowestTenth(digests)));
}
