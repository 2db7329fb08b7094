import { KEY_VALUE, RESOURCE, SCOPE } from '../../../formats/otlp/protobuf/schema';
import type { WrittenField, WrittenMessage } from './toProtobuf';

// Metrics are never read. These messages serve only to rewrite JSON for a collector that takes none.

const list = (name: string, type: WrittenField[1]): WrittenField => [name, type, 'repeated'];

const ATTRIBUTES = list('attributes', KEY_VALUE);
const FLAGS: WrittenField = ['flags', 'uint32'];
const TEMPORALITY: WrittenField = ['aggregationTemporality', 'enum'];
const SCHEMA_URL: WrittenField = ['schemaUrl', 'string'];
const TIMES: WrittenMessage = { 2: ['startTimeUnixNano', 'fixed64'], 3: ['timeUnixNano', 'fixed64'] };
const TOTALS: WrittenMessage = { ...TIMES, 4: ['count', 'fixed64'], 5: ['sum', 'double'] };

const EXEMPLARS = list('exemplars', {
  2: ['timeUnixNano', 'fixed64'],
  3: ['asDouble', 'double'],
  4: ['spanId', 'id'],
  5: ['traceId', 'id'],
  6: ['asInt', 'fixed64'],
  7: list('filteredAttributes', KEY_VALUE),
});

const NUMBER_POINTS = list('dataPoints', {
  ...TIMES,
  4: ['asDouble', 'double'],
  5: EXEMPLARS,
  6: ['asInt', 'fixed64'],
  7: ATTRIBUTES,
  8: FLAGS,
});

const HISTOGRAM_POINTS = list('dataPoints', {
  ...TOTALS,
  6: list('bucketCounts', 'fixed64'),
  7: list('explicitBounds', 'double'),
  8: EXEMPLARS,
  9: ATTRIBUTES,
  10: FLAGS,
  11: ['min', 'double'],
  12: ['max', 'double'],
});

const BUCKETS: WrittenMessage = { 1: ['offset', 'sint32'], 2: list('bucketCounts', 'int64') };

const EXPONENTIAL_POINTS = list('dataPoints', {
  1: ATTRIBUTES,
  ...TOTALS,
  6: ['scale', 'sint32'],
  7: ['zeroCount', 'fixed64'],
  8: ['positive', BUCKETS],
  9: ['negative', BUCKETS],
  10: FLAGS,
  11: EXEMPLARS,
  12: ['min', 'double'],
  13: ['max', 'double'],
  14: ['zeroThreshold', 'double'],
});

const SUMMARY_POINTS = list('dataPoints', {
  ...TOTALS,
  6: list('quantileValues', { 1: ['quantile', 'double'], 2: ['value', 'double'] }),
  7: ATTRIBUTES,
  8: FLAGS,
});

const METRIC: WrittenMessage = {
  1: ['name', 'string'],
  2: ['description', 'string'],
  3: ['unit', 'string'],
  5: ['gauge', { 1: NUMBER_POINTS }],
  7: ['sum', { 1: NUMBER_POINTS, 2: TEMPORALITY, 3: ['isMonotonic', 'bool'] }],
  9: ['histogram', { 1: HISTOGRAM_POINTS, 2: TEMPORALITY }],
  10: ['exponentialHistogram', { 1: EXPONENTIAL_POINTS, 2: TEMPORALITY }],
  11: ['summary', { 1: SUMMARY_POINTS }],
  12: list('metadata', KEY_VALUE),
};

const SCOPE_METRICS = list('scopeMetrics', { 1: ['scope', SCOPE], 2: list('metrics', METRIC), 3: SCHEMA_URL });

export const METRICS_REQUEST: WrittenMessage = {
  1: list('resourceMetrics', { 1: ['resource', RESOURCE], 2: SCOPE_METRICS, 3: SCHEMA_URL }),
};
