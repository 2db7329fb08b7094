import { LOG_RECORD, LOGS_REQUEST, REQUEST, SPAN } from '../../../formats/otlp/protobuf/schema';
import type { Message } from '../../../formats/protobuf/decoder';
import { METRICS_REQUEST } from './metricsSchema';
import type { WrittenMessage } from './toProtobuf';

/** One of the kinds of telemetry that OTLP carries. */
export interface Signal {
  /** As messages to the user call it. */
  name: 'spans' | 'logs' | 'metrics';
  httpPath: string;
  grpcPath: string;
  request: WrittenMessage;
  /** What a partial success counts, and under which key. */
  itemName: string;
  rejectedKey: string;
}

/** A signal that the receiver keeps, and so takes apart into its items. */
export interface KeptSignal extends Signal {
  request: Message;
  item: Message;
  /** The keys of a request's nested lists. */
  lists: { resources: string; scopes: string; items: string };
}

const grpcPathOf = (service: string): string =>
  `/opentelemetry.proto.collector.${service.toLowerCase()}.v1.${service}Service/Export`;

export const SPANS: KeptSignal = {
  name: 'spans',
  httpPath: '/v1/traces',
  grpcPath: grpcPathOf('Trace'),
  request: REQUEST,
  itemName: 'span',
  rejectedKey: 'rejectedSpans',
  item: SPAN,
  lists: { resources: 'resourceSpans', scopes: 'scopeSpans', items: 'spans' },
};

export const LOGS: KeptSignal = {
  name: 'logs',
  httpPath: '/v1/logs',
  grpcPath: grpcPathOf('Logs'),
  request: LOGS_REQUEST,
  itemName: 'log record',
  rejectedKey: 'rejectedLogRecords',
  item: LOG_RECORD,
  lists: { resources: 'resourceLogs', scopes: 'scopeLogs', items: 'logRecords' },
};

const METRICS: Signal = {
  name: 'metrics',
  httpPath: '/v1/metrics',
  grpcPath: grpcPathOf('Metrics'),
  request: METRICS_REQUEST,
  itemName: 'data point',
  rejectedKey: 'rejectedDataPoints',
};

export const SIGNALS = [SPANS, LOGS, METRICS];

export const isKept = (signal: Signal): signal is KeptSignal => 'item' in signal;
