import { checkSession, getCart, getProduct, PRODUCTS, type Product } from './browsing';
import { GrpcStatus, http, messaging, redis, request, rpc, sql, step, withRetries } from './calls';
import { Failure, type ActiveSpan, type Root, type SpanContext, type Work } from './recorder';

export type Scenario = 'flash-sale' | 'gateway-hiccup' | 'gateway-down' | 'out-of-stock';

interface Order {
  id: string;
  items: Product[];
  total: number;
  promoCode: string | null;
  scenario?: Scenario;
}

/** An order waiting in the queue for its shipping label. */
export interface PlacedOrder {
  id: string;
  publishedBy: SpanContext;
}

/** Every checkout with this code updates one row, so they queue for its lock. */
const FLASH_SALE_CODE = 'FLASH50';

const TOPIC = 'orders.placed';

const OUT_OF_STOCK_STACK = `\tat shop.inventory.StockLedger.reserve(StockLedger.java:88)
\tat shop.inventory.ReservationService.reserveAll(ReservationService.java:41)
\tat shop.inventory.InventoryEndpoint.reserve(InventoryEndpoint.java:57)
\tat io.grpc.stub.ServerCalls$UnaryServerCallHandler$UnaryServerCallListener.onHalfClose(ServerCalls.java:182)`;

function reserveStock(span: ActiveSpan, { items, scenario }: Order): void {
  rpc(span, 'inventory', 'Reserve', (inventory) => {
    inventory.set({ 'inventory.warehouse': inventory.random.pick(['rotterdam', 'leipzig', 'lyon']) });
    sql(inventory, 'SELECT stock', 'SELECT sku, on_hand, reserved FROM stock WHERE sku = ANY($1) FOR UPDATE', 14);
    if (scenario === 'out-of-stock') {
      const type = 'shop.inventory.OutOfStockException';
      const failure = new Failure(`${items[0].sku} is out of stock`, GrpcStatus.FailedPrecondition, 409);
      inventory.raise(type, failure, `${type}: ${failure.message}\n${OUT_OF_STOCK_STACK}`);
    }
    sql(inventory, 'UPDATE stock', 'UPDATE stock SET reserved = reserved + 1 WHERE sku = ANY($1)', 11);
  });
}

function quoteShipping(span: ActiveSpan): void {
  rpc(span, 'shipping', 'GetQuote', (shipping) => {
    const askCarrier = (carrier: string, medianMs: number) => (): void =>
      http(shipping, carrier, `POST https://${carrier}.example.com/v2/rates`, (call) => call.spend(medianMs));
    shipping.inParallel([askCarrier('parcel-post', 46), askCarrier('express-air', 58)]);
    const quote = { carrier: 'parcel-post', price: { amount: 4.95, currency: 'EUR' }, days: [2, 4], tracked: true };
    shipping.set({ 'shipping.quote': JSON.stringify(quote) });
  });
}

function redeemPromotion(span: ActiveSpan, code: string): void {
  span.child('redeem promotion', { 'promo.code': code }, (redeem) => {
    sql(redeem, 'SELECT promotions', 'SELECT percent_off, max_uses FROM promotions WHERE code = $1', 4);
    const text = 'UPDATE promotions SET uses = uses + 1 WHERE code = $1 AND uses < max_uses';
    sql(redeem, 'UPDATE promotions', text, (update) => {
      if (code === FLASH_SALE_CODE) {
        update.spend(2);
        const waiting = update.random.integer(18, 45);
        update.event('waiting for row lock', { level: 'warn', 'db.lock.queue_length': waiting });
        const waitedMs = Math.round(update.spend(waiting * 38, 0.08));
        update.event('row lock acquired', { level: 'info', 'db.lock.wait_ms': waitedMs });
      }
      update.spend(6);
    });
  });
}

function charge(span: ActiveSpan, { total, scenario }: Order): void {
  rpc(span, 'payment', 'Charge', (payment) => {
    const method = payment.random.pick(['card', 'card', 'wallet']);
    payment.set({ 'payment.amount': total, 'payment.currency': 'EUR', 'payment.method': method });
    payment.child('score fraud risk', {}, (scoring) => {
      scoring.spend(17);
      scoring.set({ 'fraud.score': scoring.random.integer(1, 30) / 100 });
    });
    const refusals = scenario === 'gateway-down' ? 3 : scenario === 'gateway-hiccup' ? payment.random.integer(1, 2) : 0;
    withRetries(payment, (resendCount) =>
      http(payment, 'card-gateway', 'POST https://card-gateway.example.com/v1/charges', (call) => {
        if (resendCount > 0) call.set({ 'http.request.resend_count': resendCount });
        if (resendCount >= refusals) return call.spend(135, 0.22);
        call.spend(48);
        const body = { error: { code: 'upstream_unavailable', retryable: true, request_id: call.random.hex(12) } };
        call.set({ 'http.response.body': JSON.stringify(body) });
        call.raise('GatewayError', new Failure('card gateway answered 503', GrpcStatus.Unavailable, 503));
      }),
    );
    sql(payment, 'INSERT payments', 'INSERT INTO payments (order_id, amount, charge_id) VALUES ($1, $2, $3)', 7);
  });
}

const sendConfirmation: Work = (notifier) => {
  step(notifier, 'render email', 9, { 'template.name': 'order-confirmation.html' });
  http(notifier, 'mail-relay', 'POST https://mail-relay.example.com/v3/send', (call) => call.spend(52));
};

function publish(span: ActiveSpan, { id, items, total }: Order, queue: PlacedOrder[]): void {
  const message = { 'messaging.kafka.message.key': id, 'order.id': id };
  const body = JSON.stringify({ orderId: id, total, currency: 'EUR', items });
  const attributes = { ...messaging('producer', TOPIC), ...message, 'messaging.message.body': body };
  span.child(`send ${TOPIC}`, attributes, (producer) => {
    producer.spend(5);
    const consumer = { ...messaging('consumer', TOPIC), ...message, 'messaging.consumer.group.name': 'notifier' };
    producer.follower(`process ${TOPIC}`, consumer, sendConfirmation, 'notifier', 14);
    queue.push({ id, publishedBy: producer.context });
  });
}

function newOrder({ random }: ActiveSpan, scenario?: Scenario): Order {
  const items = random.pickSeveral(PRODUCTS, random.integer(1, 4));
  const usualCode = random.pick([null, null, 'WELCOME10', 'FREESHIP']);
  return {
    id: `ord-${random.integer(100_000, 999_999)}`,
    items,
    total: Math.round(items.reduce((sum, { price }) => sum + price, 4.95) * 100) / 100,
    promoCode: scenario === 'flash-sale' ? FLASH_SALE_CODE : usualCode,
    scenario,
  };
}

export const checkout = (queue: PlacedOrder[], scenario?: Scenario): Root =>
  request('POST /checkout', (storefront) => {
    const order = newOrder(storefront, scenario);
    const { id, items, total, promoCode } = order;
    storefront.set({ 'order.id': id, ...(promoCode && { 'promo.code': promoCode }) });
    checkSession(storefront);
    rpc(storefront, 'checkout', 'PlaceOrder', (span) => {
      span.set({ 'order.id': id, 'order.total': total, 'order.items': JSON.stringify(items) });
      getCart(span, items);
      span.child('price items', { 'cart.size': items.length }, (pricing) => {
        pricing.inParallel(items.map((item) => () => getProduct(pricing, item)));
        pricing.spend(1.5);
      });
      span.inParallel([() => reserveStock(span, order), quoteShipping]);
      if (promoCode) redeemPromotion(span, promoCode);
      charge(span, order);
      span.event('payment accepted', { level: 'info', 'payment.amount': total });
      sql(span, 'INSERT orders', "INSERT INTO orders (id, user_id, total, status) VALUES ($1, $2, $3, 'paid')", 9);
      publish(span, order, queue);
      rpc(span, 'cart', 'EmptyCart', (cart) => redis(cart, 'DEL cart:?'));
    });
  });

/** A batch consumer: a trace of its own, with a link to the checkout of each order in it. */
export const printLabels = (orders: PlacedOrder[]): Root => ({
  service: 'shipping',
  name: `process ${TOPIC}`,
  attributes: {
    ...messaging('consumer', TOPIC),
    'messaging.consumer.group.name': 'shipping',
    'messaging.batch.message_count': orders.length,
  },
  work: (span) => {
    for (const { publishedBy } of orders) span.link(publishedBy);
    const createLabel = ({ id }: PlacedOrder): void =>
      span.child('create label', { 'order.id': id }, (label) => {
        http(label, 'parcel-post', 'POST https://parcel-post.example.com/v2/labels', (call) => call.spend(120));
        step(label, 'render PDF', 24);
      });
    span.inParallel(orders.map((order) => () => createLabel(order)));
    const text = 'INSERT INTO shipments (order_id, label_url) SELECT * FROM unnest($1::text[], $2::text[])';
    sql(span, 'INSERT shipments', text, 10);
  },
});
