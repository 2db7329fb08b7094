export const EXPORT_FORMATS = {
  html: { name: 'HTML', extension: 'html', type: 'text/html' },
  otlp: { name: 'OTLP JSON', extension: 'otlp.json', type: 'application/json' },
  jaeger: { name: 'Jaeger JSON', extension: 'jaeger.json', type: 'application/json' },
};

export type ExportFormat = keyof typeof EXPORT_FORMATS;
