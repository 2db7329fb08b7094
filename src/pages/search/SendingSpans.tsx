import { useEffect, useState, type ReactElement } from 'react';
import { receiverUrl } from '../../sources/urls';
import { sourceAddress } from '../../store/source';
import { CopyButton } from '../../ui/CopyButton';
import { Empty } from '../../ui/Status';
import './SendingSpans.css';

type Endpoints = Record<'http' | 'grpc', string>;

function waysToSend(endpoints: Endpoints): [label: string, text: string][] {
  // A receiver that is shared by its address is reached under the same name as this page.
  const [http, grpc] = [endpoints.http, endpoints.grpc].map((url) => url.replace('localhost', location.hostname));
  return [
    ['OTLP/HTTP', `OTEL_EXPORTER_OTLP_ENDPOINT=${http} OTEL_EXPORTER_OTLP_PROTOCOL=http/protobuf`],
    ['OTLP/gRPC', `OTEL_EXPORTER_OTLP_ENDPOINT=${grpc} OTEL_EXPORTER_OTLP_PROTOCOL=grpc`],
    ['jaeger-swift', `${http}/batch`],
    ['Try it', `curl -s ${http}/sampleBatch | curl -d @- ${http}/batch`],
  ];
}

/** What the receiver shows until its first span. */
export function SendingSpans(): ReactElement {
  const [endpoints, setEndpoints] = useState<Endpoints>();
  useEffect(() => {
    // A failure is ignored: the heading holds without the endpoints, and the command has printed them too.
    fetch(receiverUrl(sourceAddress))
      .then((reply) => reply.json())
      .then(setEndpoints, () => undefined);
  }, []);
  return (
    <>
      <Empty title="Waiting for spans">
        Point your program at this receiver. Its traces appear here as they arrive.
      </Empty>
      {endpoints && (
        <dl className="ways-to-send">
          {waysToSend(endpoints).map(([label, text]) => (
            <div key={label}>
              <dt className="muted">{label}</dt>
              <dd>
                <code>{text}</code>
                <CopyButton label={`Copy: ${label}`} text={() => text} />
              </dd>
            </div>
          ))}
        </dl>
      )}
    </>
  );
}
