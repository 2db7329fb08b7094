// Takes an order, and asks a warehouse for its item. The header `x-fault`, which no span records, injects a fault.
import { trace } from '@opentelemetry/api';
import { instrument, listen } from './telemetry.js';

const { express, http } = instrument('storefront');
const app = express();

const warehouses = process.env.WAREHOUSE_URLS.split(',');

/** Gives the status. An order's number picks the warehouse. */
function askWarehouse({ params, headers }, item) {
  const url = `${warehouses[(Number(params.id) || 0) % warehouses.length]}/stock/${item}`;
  return new Promise((resolve) => {
    http.get(url, { headers: { 'x-fault': headers['x-fault'] ?? '' } }, (stock) =>
      stock.resume().on('end', () => resolve(stock.statusCode)),
    );
  });
}

app.get('/baskets/:id', async (request, response) => {
  const { traceId } = trace.getActiveSpan().spanContext();
  for (const item of ['1', '2', '3']) await askWarehouse(request, item);
  response.json({ traceId });
});

app.get('/orders/:id', async (request, response) => {
  const span = trace.getActiveSpan();
  span.setAttributes({ 'order.id': request.params.id, 'order.note': request.query.note });
  const status = await askWarehouse(request, request.query.item);
  if (request.headers['x-fault'] === 'n+1') for (let part = 0; part < 6; part++) await askWarehouse(request, part);
  response.status(status).json({ traceId: span.spanContext().traceId });
});

listen(app);
