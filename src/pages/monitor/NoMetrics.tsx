import { Activity } from 'lucide-react';
import type { ReactElement } from 'react';
import { useConfig, useNewPageTarget } from '../../store/useConfig';

const STORE_SETTINGS = `extensions:
  jaeger_storage:
    metric_backends:
      span_metrics:
        prometheus:
          endpoint: http://prometheus:9090
          normalize_calls: true
          normalize_duration: true
  jaeger_query:
    storage:
      metrics: span_metrics`;

function Steps(): ReactElement {
  return (
    <ol>
      <li>
        Turn spans into metrics: add the <code>spanmetrics</code> connector to the collector, and have Prometheus scrape
        what it exports.
      </li>
      <li>
        Tell Jaeger v2 where they are, and restart it.
        <pre>{STORE_SETTINGS}</pre>
        In v1, set <code>METRICS_STORAGE_TYPE=prometheus</code> and <code>PROMETHEUS_SERVER_URL</code>.
      </li>
    </ol>
  );
}

interface NoMetricsProps {
  /** Where the server did not answer as a Jaeger at all. */
  failure?: string;
  onRetry?: () => void;
}

/** How to turn a metrics store on, in the words of `monitor.emptyState` where it has any. */
export function NoMetrics({ failure, onRetry }: NoMetricsProps): ReactElement {
  const { docsLink, emptyState = {} } = useConfig().monitor;
  const { mainTitle, subTitle, description, info, button, alert } = emptyState;
  const target = useNewPageTarget();
  const buttonText = button?.text ?? 'Read how to set it up';
  return (
    <div className="status no-metrics">
      <Activity />
      <h2>{mainTitle ?? 'Monitoring needs a metrics store'}</h2>
      {failure && (
        <p role="alert" className="callout error">
          {failure}
        </p>
      )}
      <p>
        {subTitle ??
          'This page charts the latency, errors and requests of each service. Jaeger reads them from a store of their own, which is off by default.'}
      </p>
      {description === undefined ? <Steps /> : <p>{description}</p>}
      {info && <p>{info}</p>}
      {alert?.message && (
        <p
          role={alert.type === 'error' || alert.type === 'warning' ? 'alert' : 'note'}
          className={`callout ${alert.type ?? 'info'}`}
        >
          {alert.message}
        </p>
      )}
      <div className="status-actions">
        {button?.onClick ? (
          <button className="button" onClick={() => button.onClick?.()}>
            {buttonText}
          </button>
        ) : (
          <a className="button" href={docsLink} target={target} rel="noopener noreferrer">
            {buttonText}
          </a>
        )}
        {onRetry && (
          <button className="button" onClick={onRetry}>
            Try again
          </button>
        )}
      </div>
    </div>
  );
}
