import { Failure, failureOf, type ActiveSpan, type Attributes, type Root, type Work } from './recorder';
import type { Service } from './services';

export const GrpcStatus = { Ok: 0, DeadlineExceeded: 4, FailedPrecondition: 9, Unavailable: 14 } as const;

const USER_AGENTS = [
  'Mozilla/5.0 (iPhone; CPU iPhone OS 18_5 like Mac OS X) Version/18.5 Mobile/15E148 Safari/604.1',
  'Mozilla/5.0 (Windows NT 10.0; Win64; x64) Chrome/137.0.0.0 Safari/537.36',
  'Mozilla/5.0 (X11; Linux x86_64; rv:139.0) Gecko/20100101 Firefox/139.0',
];

/** Runs `work`, then notes its outcome on the span whether or not it failed. */
function withOutcome(span: ActiveSpan, work: Work, outcome: (failure: Failure | null) => Attributes): void {
  const failure = failureOf(() => work(span));
  span.set(outcome(failure));
  if (failure) throw failure;
}

const httpOutcome = (failure: Failure | null): Attributes => ({
  'http.response.status_code': failure?.httpStatus ?? 200,
});

const grpcOutcome = (failure: Failure | null): Attributes => ({
  'rpc.grpc.status_code': failure?.grpcStatus ?? GrpcStatus.Ok,
});

/** A shopper's request to the storefront, such as `GET /search`. */
export function request(name: string, work: Work): Root {
  const [method, route] = name.split(' ');
  const attributes = { 'span.kind': 'server', 'http.request.method': method, 'http.route': route, 'url.path': route };
  const handle: Work = (span) => {
    span.set({
      'server.address': 'shop.example.com',
      'client.address': `203.0.113.${span.random.integer(2, 250)}`,
      'user_agent.original': span.random.pick(USER_AGENTS),
      'user.id': `u-${span.random.integer(10_000, 99_999)}`,
    });
    span.spend(0.6);
    withOutcome(span, work, httpOutcome);
    span.spend(0.4);
  };
  return { service: 'storefront', name, attributes, work: handle };
}

/** Work inside one service. */
export function step(span: ActiveSpan, name: string, medianMs: number, attributes: Attributes = {}): void {
  span.child(name, attributes, (inner) => inner.spend(medianMs));
}

/** A gRPC call: a client span in the caller, and under it a server span in `service`. */
export function rpc(caller: ActiveSpan, service: Service, method: string, work: Work): void {
  const rpcService = service[0].toUpperCase() + service.slice(1);
  const name = `${rpcService}/${method}`;
  const shared = { 'rpc.system': 'grpc', 'rpc.service': rpcService, 'rpc.method': method };
  const target = { 'peer.service': service, 'server.address': `${service}.shop.internal`, 'server.port': 50051 };
  const serve: Work = (server) => {
    server.spend(0.25);
    withOutcome(server, work, grpcOutcome);
    server.spend(0.15);
  };
  caller.child(name, { 'span.kind': 'client', ...shared, ...target }, (client) => {
    client.spend(0.45);
    const call: Work = () => client.child(name, { 'span.kind': 'server', ...shared }, serve, service);
    withOutcome(client, call, grpcOutcome);
    client.spend(0.35);
  });
}

/** An HTTP call to something that is not traced, known only as a peer service. */
export function http(span: ActiveSpan, peer: string, target: string, work: Work): void {
  const [method, url] = target.split(' ');
  const { hostname, pathname } = new URL(url);
  const attributes = {
    'span.kind': 'client',
    'peer.service': peer,
    'http.request.method': method,
    'url.full': url,
    'server.address': hostname,
  };
  span.child(`${method} ${pathname}`, attributes, (client) => withOutcome(client, work, httpOutcome));
}

/** Tries `attempt` up to three times, backing off in between. */
export function withRetries(span: ActiveSpan, attempt: (resendCount: number) => void): void {
  for (let resendCount = 0; ; resendCount++) {
    const failure = failureOf(() => attempt(resendCount));
    if (!failure) return;
    if (resendCount === 2) {
      span.raise('RetriesExhausted', new Failure(`${failure.message}, after 3 attempts`, failure.grpcStatus, 502));
    }
    const backoffMs = 25 * 2 ** resendCount;
    span.event('retry', { level: 'warn', 'retry.reason': failure.message, 'retry.backoff_ms': backoffMs });
    span.spend(backoffMs, 0.05);
  }
}

/** A statement in the service's own database. `summary` is its operation and table. */
export function sql(span: ActiveSpan, summary: string, text: string, work: number | Work): void {
  const [operation, table] = summary.split(' ');
  const attributes = {
    'span.kind': 'client',
    'peer.service': 'postgres',
    'db.system.name': 'postgresql',
    'db.namespace': span.service,
    'db.operation.name': operation,
    'db.collection.name': table,
    'db.query.text': text,
    'server.address': `${span.service}-db.shop.internal`,
    'server.port': 5432,
  };
  span.child(summary, attributes, typeof work === 'number' ? (client) => client.spend(work) : work);
}

export function redis(span: ActiveSpan, command: string, attributes: Attributes = {}): void {
  const [operation] = command.split(' ');
  step(span, operation, 0.55, {
    'span.kind': 'client',
    'peer.service': 'redis',
    'db.system.name': 'redis',
    'db.operation.name': operation,
    'db.query.text': command,
    'server.address': 'redis.shop.internal',
    'server.port': 6379,
    ...attributes,
  });
}

export function messaging(kind: 'producer' | 'consumer', topic: string): Attributes {
  return {
    'span.kind': kind,
    'messaging.system': 'kafka',
    'messaging.destination.name': topic,
    'messaging.operation.type': kind === 'producer' ? 'send' : 'process',
  };
}
