// Has every item in stock but one. See the storefront for `x-fault`.
import { SpanStatusCode } from '@opentelemetry/api';
import { setTimeout as sleep } from 'node:timers/promises';
import { instrument, listen } from './telemetry.js';

const { express, tracer } = instrument('warehouse');
const app = express();

app.get('/stock/:item', ({ params: { item }, headers }, response) =>
  tracer.startActiveSpan('count shelves', { attributes: { 'stock.item': item } }, async (span) => {
    await sleep(headers['x-fault'] === `slow ${process.env.INSTANCE}` ? 500 : 10);
    if (item === 'unicorn') {
      span.recordException(new Error('No shelf holds a unicorn'));
      span.setStatus({ code: SpanStatusCode.ERROR, message: 'Unknown item' });
      response.status(500);
    }
    span.end();
    response.json({ item });
  }),
);

listen(app);
