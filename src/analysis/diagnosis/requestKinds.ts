/**
 * Like is compared with like: a trace only with traces of the same kind of request. The kind is the root's operation.
 * Where that is a catch-all, such as a gateway's `/*`, it is the first call that the root makes.
 */
import { groupBy, largest } from '../common/lists';
import type { Digest, Digests } from './digests';
import { VAGUE_NAME } from './operations';
import type { Sides } from './report';

/** Requests with fewer traces than this count as one kind, or else names that hold IDs would leave nothing to compare. */
const MIN_KIND_TRACES = 4;
export const RARE_KINDS = -1;

/** Returns a function that gives a trace's kind of request: an operation's number, or `RARE_KINDS`. */
export function kindFinder(source: Digests, sides: Sides<readonly Digest[]>): (digest: Digest) => number {
  const operations = source.operations.all;
  const byRequest = groupBy([...sides.before, ...sides.after], ({ request }) => request);
  const services = groupBy(byRequest, ([{ request }]) => operations[request].service);
  const onlyRequests = new Set(services.flatMap((requests) => (requests.length === 1 ? requests[0][0].request : [])));
  const isCatchAll = (request: number): boolean => {
    const { name } = operations[request];
    return VAGUE_NAME.test(name) || (onlyRequests.has(request) && !/(^| )\//.test(name));
  };
  const callOf = ({ request, firstCall }: Digest): number => (firstCall < 0 ? request : firstCall);
  const [before, after] = [new Set(sides.before.map(callOf)), new Set(sides.after.map(callOf))];

  const kinds = new Map<number, number>();
  for (const digests of byRequest) {
    const [{ request }] = digests;
    const byCall = groupBy(digests, callOf);
    const shared = byCall.filter(([one]) => isCatchAll(request) && before.has(callOf(one)) && after.has(callOf(one)));
    // A first call that only one side has may be the change itself, so its traces must still be compared.
    const usual = shared.length > 1 ? callOf(largest(shared, ({ length }) => length)[0]) : request;
    for (const [one] of byCall) kinds.set(callOf(one), digests.length < MIN_KIND_TRACES ? RARE_KINDS : usual);
    if (shared.length > 1) for (const [one] of shared) kinds.set(callOf(one), callOf(one));
  }
  return (digest) => kinds.get(callOf(digest))!;
}

/** `service: operation`, and after a catch-all the call that tells it apart. */
export function kindLabel(source: Digests, kind: number): string {
  if (kind === RARE_KINDS) return 'rare requests';
  const { type, service, name, callee, handler } = source.operations.all[kind];
  return type === 'handler'
    ? `${service}: ${name}`
    : `${service}: ${source.operations.all[handler].name} → ${callee}: ${name}`;
}
