# Jaeger v2 with its traces in memory, serving Spoor in place of its own UI. From the folder that has dist/ in it:
#   jaeger --config config/jaeger.yaml
extensions:
  jaeger_storage:
    backends:
      recent: { memory: { max_traces: 100000 } }
      archived: { memory: { max_traces: 10000 } }
  jaeger_query:
    storage: { traces: recent, traces_archive: archived }
    http: { endpoint: '127.0.0.1:16686' }
    grpc: { endpoint: '127.0.0.1:16685' }
    # Or Jaeger would fill the store with traces of its own queries.
    enable_tracing: false
    # base_path: /jaeger
    ui:
      # In a Jaeger that you already run, this is the one line to add.
      assets_path: ./dist
      config_file: ./config/jaeger-ui.json

receivers:
  otlp:
    protocols:
      grpc: { endpoint: '127.0.0.1:4317' }
      http: { endpoint: '127.0.0.1:4318' }

exporters:
  jaeger_storage_exporter: { trace_storage: recent }

service:
  extensions: [jaeger_storage, jaeger_query]
  pipelines:
    traces: { receivers: [otlp], exporters: [jaeger_storage_exporter] }
  telemetry:
    metrics: { level: none }
