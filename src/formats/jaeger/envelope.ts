import { normalizeTraceId } from '../../trace/ids';
import type { Resource } from '../../trace/span';
import type { Origin } from '../../trace/spanRecords';
import { JAEGER, jaegerResource } from './span';
import type { JsonFormat } from '../json/reading';
import { asList, asObject, asText, isObject, type Json, type JsonObject } from '../json/values';
import { newOrigin } from '../spanSink';

/** What the spans of one Jaeger trace object share. The object may give it before or after them. */
export class JaegerEnvelope {
  private traceId = '';
  private warnings: string[] = [];
  private processes: JsonObject = {};
  /** For spans that name no process, as in a batch. */
  private process: Json = null;
  private readonly origins = new Map<string | Resource, Origin>();
  private readonly otherOrigins = new Map<JsonFormat, Origin>();
  private readonly namedProcesses = new Map<Origin, string>();

  /** Takes in a member beside the spans. */
  note(key: string, value: Json): void {
    if (key === 'traceID') this.traceId = normalizeTraceId(asText(value));
    else if (key === 'processes') this.processes = asObject(value);
    else if (key === 'process') this.process = value;
    else this.warnings = asList(value).map(asText);
  }

  /** A process that is spelled out in the span gives way to the one that its `processID` names. */
  originOf(processId: string, inline: Resource | undefined): Origin {
    let origin = this.origins.get(processId || (inline ?? ''));
    if (!origin) {
      origin = { ...newOrigin(JAEGER, inline), traceId: this.traceId };
      this.origins.set(processId || (inline ?? ''), origin);
      if (processId || !inline) this.namedProcesses.set(origin, processId);
    }
    return origin;
  }

  /** For spans in another format that have no resource of their own. */
  originIn(format: JsonFormat): Origin {
    const origin = this.otherOrigins.get(format) ?? newOrigin(format);
    this.otherOrigins.set(format, origin);
    return origin;
  }

  complete(): void {
    for (const [{ resourceOf = jaegerResource }, origin] of this.otherOrigins) {
      origin.resource = resourceOf(this.process);
    }
    const process = isObject(this.process) && jaegerResource(this.process);
    for (const [origin, processId] of this.namedProcesses) {
      if (Object.hasOwn(this.processes, processId)) origin.resource = jaegerResource(this.processes[processId]);
      else if (process) origin.resource = process;
    }
    for (const origin of this.origins.values()) {
      origin.traceId = this.traceId;
      origin.traceWarnings = this.warnings;
    }
  }
}
