import type { LogOrigin } from '../../trace/logs/logRecords';
import { Flag } from '../../trace/table';
import type { EnvelopeReader } from '../format';
import { KeySet } from '../json/keySet';
import { eachElement, eachMember, eachRecord, type JsonReading } from '../json/reading';
import { asObject, type JsonObject } from '../json/values';
import { leftOut } from '../json/wrappers';
import { otlpResource, scopeAttributes } from '../otlp/span';
import type { LogSink } from './logSink';
import { OTLP_LOG, otlpLogHead } from './otlpRecord';

const RESOURCE_GROUP_KEYS = new KeySet(['resource', 'scopeLogs', 'scope_logs'] as const);
const SCOPE_GROUP_KEYS = new KeySet(['scope', 'logRecords', 'log_records'] as const);

const readObject = async ({ json }: JsonReading): Promise<JsonObject> => asObject(await json.whole(() => json.value()));

async function readScopeGroup(reading: JsonReading, logs: LogSink): Promise<LogOrigin> {
  const { json } = reading;
  const origin: LogOrigin = { format: OTLP_LOG, service: '', attributes: [] };
  await eachMember(json, SCOPE_GROUP_KEYS, async (key) => {
    if (key === 'scope') return (origin.attributes = scopeAttributes(await readObject(reading)));
    return eachRecord(json, () => {
      const start = json.pos;
      const record = asObject(json.value());
      const isEncoded = (json.flagsSince(start) & Flag.Encoded) !== 0;
      logs.formats.add('OTLP logs');
      logs.add(otlpLogHead(record, isEncoded), origin, json.bytes, start, json.pos);
    });
  });
  return origin;
}

function resourceGroup(reading: JsonReading, logs: LogSink): Required<ReturnType<EnvelopeReader>> {
  const origins: LogOrigin[] = [];
  let service = '';
  return {
    async read(key) {
      if (key === 'resource') service = otlpResource(await readObject(reading)).resource.serviceName;
      else await eachElement(reading.json, async () => void origins.push(await readScopeGroup(reading, logs)));
    },
    end() {
      for (const origin of origins) origin.service = service;
    },
  };
}

const notWanted = leftOut('an OTLP logs export');

/** An export request, whose one member is a list of resources with their log records. */
export const otlpLogsRequest: EnvelopeReader = (reading) => {
  const { json, sink } = reading;
  const { logs } = sink;
  if (!logs) return notWanted(reading);
  return {
    read() {
      sink.recognized = true;
      return eachElement(json, async () => {
        const group = resourceGroup(reading, logs);
        await eachMember(json, RESOURCE_GROUP_KEYS, group.read);
        group.end();
      });
    },
  };
};

/** One resource with its log records, as Java's logging exporter writes it. `resource` is read as that of spans. */
export const otlpLogGroup: EnvelopeReader = (reading) => {
  const { sink } = reading;
  if (!sink.logs) return notWanted(reading);
  sink.recognized = true;
  return resourceGroup(reading, sink.logs);
};
