import type { Random } from './random';
import { pickResource, type Service } from './services';

export type Attributes = Record<string, string | number | boolean>;

export interface JaegerTag {
  key: string;
  type: 'string' | 'bool' | 'int64' | 'float64';
  value: string | number | boolean;
}

export interface SpanContext {
  traceID: string;
  spanID: string;
}

interface JaegerReference extends SpanContext {
  refType: 'CHILD_OF' | 'FOLLOWS_FROM';
}

export interface JaegerSpan extends SpanContext {
  operationName: string;
  references: JaegerReference[];
  startTime: number;
  duration: number;
  tags: JaegerTag[];
  logs: { timestamp: number; fields: JaegerTag[] }[];
  processID: string;
  warnings: null;
}

export interface JaegerTrace {
  traceID: string;
  spans: JaegerSpan[];
  processes: Record<string, { serviceName: string; tags: JaegerTag[] }>;
  warnings: null;
}

/** Thrown in a simulated service, it fails every span that it passes through. */
export class Failure extends Error {
  constructor(
    message: string,
    readonly grpcStatus: number,
    readonly httpStatus: number,
  ) {
    super(message);
  }
}

export type Work = (span: ActiveSpan) => void;

function toTags(attributes: Attributes): JaegerTag[] {
  return Object.entries(attributes).map(([key, value]) => {
    if (typeof value === 'number') return { key, type: Number.isInteger(value) ? 'int64' : 'float64', value };
    return { key, type: typeof value === 'boolean' ? 'bool' : 'string', value };
  });
}

/** The failure that `action` ended in, if any. */
export function failureOf(action: () => void): Failure | null {
  try {
    action();
    return null;
  } catch (error) {
    if (error instanceof Failure) return error;
    throw error;
  }
}

/** A span being simulated. It has a clock of its own, which its work and its children move forward. */
export class ActiveSpan {
  readonly context: SpanContext;
  /** Epoch microseconds. */
  now: number;
  private readonly attributes: Attributes = {};
  private readonly references: JaegerReference[] = [];
  private readonly logs: JaegerSpan['logs'] = [];

  constructor(
    private readonly trace: JaegerTrace,
    readonly random: Random,
    readonly service: Service,
    private readonly startTime: number,
    readonly inIncident: boolean,
  ) {
    this.context = { traceID: trace.traceID, spanID: random.hex(16) };
    this.now = startTime;
  }

  set(attributes: Attributes): void {
    Object.assign(this.attributes, attributes);
  }

  event(name: string, attributes: Attributes = {}): void {
    this.logs.push({ timestamp: this.now, fields: toTags({ event: name, ...attributes }) });
  }

  link({ traceID, spanID }: SpanContext): void {
    this.references.push({ refType: 'FOLLOWS_FROM', traceID, spanID });
  }

  /** Spends about this long, and returns how many milliseconds it was. */
  spend(medianMs: number, spread?: number): number {
    const micros = Math.ceil(this.random.around(medianMs, spread) * 1000);
    this.now += micros;
    return micros / 1000;
  }

  /** Records an exception here, where it arose, and throws it. */
  raise(type: string, failure: Failure, stackTrace?: string): never {
    this.set({ 'error.type': type });
    this.event('exception', {
      'exception.type': type,
      'exception.message': failure.message,
      ...(stackTrace && { 'exception.stacktrace': stackTrace }),
    });
    throw failure;
  }

  /** Runs a child span and waits for it. */
  child(name: string, attributes: Attributes, work: Work, service = this.service): void {
    this.spend(0.06);
    const child = new ActiveSpan(this.trace, this.random, service, this.now, this.inIncident);
    child.references.push({ refType: 'CHILD_OF', ...this.context });
    const failure = child.run(name, attributes, work);
    this.now = child.now;
    this.spend(0.04);
    if (failure) throw failure;
  }

  /** Starts a span after a delay, and does not wait for it. */
  follower(name: string, attributes: Attributes, work: Work, service: Service, delayMs: number): void {
    const start = this.now + Math.ceil(this.random.around(delayMs) * 1000);
    const follower = new ActiveSpan(this.trace, this.random, service, start, this.inIncident);
    follower.link(this.context);
    follower.run(name, attributes, work);
  }

  /** Starts all branches together and waits for the last. */
  inParallel(branches: Work[]): void {
    const start = this.now;
    let end = start;
    const failures = branches.map((branch, index) => {
      this.now = start + index * 90;
      const failure = failureOf(() => branch(this));
      end = Math.max(end, this.now);
      return failure;
    });
    this.now = end;
    const failure = failures.find(Boolean);
    if (failure) throw failure;
  }

  run(name: string, attributes: Attributes, work: Work): Failure | null {
    const processID = this.processId();
    this.set({ 'span.kind': 'internal', ...attributes });
    const failure = failureOf(() => work(this));
    if (failure) this.set({ error: true, 'otel.status_code': 'ERROR', 'otel.status_description': failure.message });
    this.trace.spans.push({
      ...this.context,
      operationName: name,
      references: this.references,
      startTime: this.startTime,
      duration: this.now - this.startTime,
      tags: toTags(this.attributes),
      logs: this.logs,
      processID,
      warnings: null,
    });
    return failure;
  }

  private processId(): string {
    const { processes } = this.trace;
    const ids = Object.keys(processes);
    const id = ids.find((known) => processes[known].serviceName === this.service) ?? `p${ids.length + 1}`;
    processes[id] ??= {
      serviceName: this.service,
      tags: toTags(pickResource(this.service, this.random, this.inIncident)),
    };
    return id;
  }
}

export interface Root {
  service: Service;
  name: string;
  attributes: Attributes;
  work: Work;
}

export function recordTrace(
  { service, name, attributes, work }: Root,
  random: Random,
  startUs: number,
  inIncident = false,
): JaegerTrace {
  const trace: JaegerTrace = { traceID: random.hex(32), spans: [], processes: {}, warnings: null };
  new ActiveSpan(trace, random, service, startUs, inIncident).run(name, attributes, work);
  trace.spans.sort((a, b) => a.startTime - b.startTime);
  return trace;
}
