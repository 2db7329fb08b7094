import { GrpcStatus, redis, request, rpc, sql, step } from './calls';
import { Failure, type ActiveSpan, type Root } from './recorder';

export const PRODUCTS = [
  { sku: 'TENT-2P', name: 'Two-person tent', price: 249 },
  { sku: 'BOOT-42', name: 'Trail boots', price: 139.5 },
  { sku: 'LAMP-300', name: 'Head lamp', price: 34.9 },
  { sku: 'PACK-38L', name: 'Day pack', price: 89.95 },
  { sku: 'STOVE-TI', name: 'Titanium stove', price: 54.5 },
  { sku: 'BINO-8X', name: 'Binoculars', price: 179 },
  { sku: 'MAP-ALPS', name: 'Map of the Alps', price: 12.9 },
];

export type Product = (typeof PRODUCTS)[number];

export function checkSession(span: ActiveSpan): void {
  span.child('verify session', {}, (check) => {
    redis(check, 'GET session:?');
    check.spend(0.5);
  });
}

function render(span: ActiveSpan, page: string, medianMs: number): void {
  step(span, `render ${page}`, medianMs, { 'template.name': `pages/${page}.tsx` });
}

export function getCart(span: ActiveSpan, items: Product[]): void {
  rpc(span, 'cart', 'GetCart', (cart) => {
    redis(cart, 'HGETALL cart:?');
    cart.set({ 'cart.size': items.length, 'cart.items': JSON.stringify(items.map(({ sku }) => ({ sku, count: 1 }))) });
  });
}

const getAnyCart = (span: ActiveSpan): void =>
  getCart(span, span.random.pickSeveral(PRODUCTS, span.random.integer(0, 3)));

/** Reads through the cache; `onMiss` goes to the database. */
function cached(span: ActiveSpan, key: string, onMiss: () => void): void {
  const hit = span.random.chance(0.7);
  span.set({ 'cache.hit': hit });
  redis(span, `GET ${key}`);
  if (hit) return;
  span.event('cache miss', { level: 'debug', 'cache.key': key });
  onMiss();
  redis(span, `SET ${key} ? EX 300`);
}

export function getProduct(span: ActiveSpan, { sku }: Product): void {
  rpc(span, 'catalog', 'GetProduct', (catalog) => {
    catalog.set({ 'product.sku': sku });
    cached(catalog, `product:${sku}`, () => {
      sql(catalog, 'SELECT products', 'SELECT sku, name, description, price FROM products WHERE sku = $1', 6);
    });
  });
}

function getStock(span: ActiveSpan, { sku }: Product): void {
  rpc(span, 'inventory', 'GetStock', (inventory) => {
    inventory.set({ 'product.sku': sku });
    // The bad release came with a migration that dropped the index on the SKU.
    const text = 'SELECT warehouse, on_hand - reserved AS available FROM stock WHERE sku = $1';
    sql(inventory, 'SELECT stock', text, inventory.inIncident ? 140 : 5);
  });
}

const FEATURED = `SELECT p.sku, p.name, p.price
FROM products p
JOIN campaigns c ON c.id = p.campaign_id
WHERE now() BETWEEN c.starts_at AND c.ends_at
ORDER BY p.rank
LIMIT 12`;

export const homePage = (): Root =>
  request('GET /', (span) => {
    checkSession(span);
    const listFeatured = (): void =>
      rpc(span, 'catalog', 'ListFeatured', (catalog) =>
        cached(catalog, 'featured', () => sql(catalog, 'SELECT products', FEATURED, 18)),
      );
    span.inParallel([listFeatured, getAnyCart]);
    render(span, 'home', 11);
  });

export const productPage = (): Root =>
  request('GET /products/{sku}', (span) => {
    const product = span.random.pick(PRODUCTS);
    span.set({ 'url.path': `/products/${product.sku}`, 'product.sku': product.sku });
    checkSession(span);
    const listReviews = (): void =>
      rpc(span, 'catalog', 'ListReviews', (catalog) => {
        const text = 'SELECT rating, body FROM reviews WHERE sku = $1 ORDER BY created_at DESC LIMIT 20';
        sql(catalog, 'SELECT reviews', text, (query) => query.spend(9, 0.6));
      });
    span.inParallel([() => getProduct(span, product), () => getStock(span, product), listReviews, getAnyCart]);
    render(span, 'product', 14);
  });

const SEARCH_TIMEOUT_MS = 800;

export const searchPage = (timesOut: boolean): Root =>
  request('GET /search', (span) => {
    const words = span.random.pick(['tent', 'waterproof boots', 'lamp', 'ultralight stove', 'binoculars 8x42']);
    span.set({ 'url.query': `q=${encodeURIComponent(words)}` });
    checkSession(span);
    rpc(span, 'catalog', 'Search', (catalog) => {
      const query = { multi_match: { query: words, fields: ['name^3', 'description'], fuzziness: 'AUTO' } };
      const attributes = {
        'span.kind': 'client',
        'peer.service': 'opensearch',
        'db.system.name': 'opensearch',
        'db.collection.name': 'products',
        'db.query.text': JSON.stringify({ query, size: 24, track_total_hits: true }),
      };
      catalog.child('search products', attributes, (search) => {
        if (!timesOut) return search.set({ 'search.took_ms': Math.floor(search.spend(32, 0.55)) });
        search.spend(SEARCH_TIMEOUT_MS, 0.001);
        const failure = new Failure('context deadline exceeded', GrpcStatus.DeadlineExceeded, 504);
        search.raise('context.deadlineExceededError', failure);
      });
      step(catalog, 'rank results', 3);
    });
    render(span, 'search', 12);
  });

export const addToCart = (): Root =>
  request('POST /cart/items', (span) => {
    const product = span.random.pick(PRODUCTS);
    span.set({ 'product.sku': product.sku });
    checkSession(span);
    span.inParallel([() => getProduct(span, product), () => getStock(span, product)]);
    rpc(span, 'cart', 'AddItem', (cart) => {
      redis(cart, `HINCRBY cart:? ${product.sku} 1`);
      redis(cart, 'EXPIRE cart:? 604800');
    });
  });

/** Fetches the items of each order with a query of its own: the N+1. */
export const orderHistory = (): Root =>
  request('GET /orders', (span) => {
    checkSession(span);
    rpc(span, 'checkout', 'ListOrders', (checkout) => {
      const orders = checkout.random.integer(12, 40);
      checkout.set({ 'orders.count': orders });
      const text = 'SELECT id, status, total, placed_at FROM orders WHERE user_id = $1 ORDER BY placed_at DESC';
      sql(checkout, 'SELECT orders', text, 8);
      for (let order = 0; order < orders; order++) {
        sql(checkout, 'SELECT order_items', 'SELECT sku, quantity, price FROM order_items WHERE order_id = $1', 4.5);
      }
    });
    render(span, 'orders', 16);
  });
