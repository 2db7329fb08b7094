// Takes an order, and asks the warehouse for its item.
import { trace } from '@opentelemetry/api';
import { instrument, listen } from './telemetry.js';

const { express, http } = instrument('storefront');
const app = express();

app.get('/orders/:id', (request, response) => {
  const span = trace.getActiveSpan();
  span.setAttributes({ 'order.id': request.params.id, 'order.note': request.query.note });
  http.get(`${process.env.WAREHOUSE_URL}/stock/${request.query.item}`, (stock) => {
    stock.resume().on('end', () => response.status(stock.statusCode).json({ traceId: span.spanContext().traceId }));
  });
});

listen(app);
