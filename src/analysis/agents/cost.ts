import { shortModelName, withoutVendor } from './modelNames';
import { NO_NODE, type Run, type RunNode } from './run';
import { totalTokens, type Tokens } from './tokens';

/** USD per million tokens. */
interface Price {
  input: number;
  output: number;
  cacheRead?: number;
  cacheWrite?: number;
}

type Prices = Record<string, Price>;

export interface Cost {
  usd: number;
  /** Tokens that have neither a recorded cost nor a price. Above zero, `usd` is a lower bound. */
  unpriced: number;
  /** Whether anything had a cost or a price. */
  known: boolean;
}

export const NO_COST: Cost = { usd: 0, unpriced: 0, known: false };

export const addCosts = (a: Cost, b: Cost): Cost => ({
  usd: a.usd + b.usd,
  unpriced: a.unpriced + b.unpriced,
  known: a.known || b.known,
});

/** Model names are never matched by prefix: `gpt-5` must not price `gpt-5-mini`. */
function priceOf(prices: Prices, { model, requestModel }: RunNode): Price | undefined {
  const recorded = [model, requestModel];
  const names = [...recorded, ...recorded.map(withoutVendor), ...recorded.map(shortModelName), '*'];
  const found = names.find((name) => Object.hasOwn(prices, name));
  return found === undefined ? undefined : prices[found];
}

function estimate(tokens: Tokens, price: Price | undefined): Cost {
  if (!price) return { ...NO_COST, unpriced: totalTokens(tokens) };
  const { input, output, cacheRead = input, cacheWrite = input } = price;
  const read = tokens.input * input + tokens.cacheRead * cacheRead + tokens.cacheWrite * cacheWrite;
  return { usd: (read + tokens.output * output) / 1e6, unpriced: 0, known: true };
}

/** Each node's own cost, and its cost with descendants, as `ownTokens` and `tokens` are for tokens. */
export interface RunCosts {
  own: Cost[];
  total: Cost[];
}

/** A recorded cost is counted once, as tokens are, and it wins over prices for all that is under it. */
export function costsOf({ nodes }: Run, prices: Prices): RunCosts {
  const recorded = new Uint8Array(nodes.length);
  const own = nodes.map((node, at) => {
    recorded[at] = node.recordedCost !== null || recorded[node.parent] ? 1 : 0;
    return recorded[at] || !node.ownTokens ? NO_COST : estimate(node.ownTokens, priceOf(prices, node));
  });
  const total = nodes.map(() => NO_COST);
  for (let at = nodes.length - 1; at >= 0; at--) {
    const { recordedCost, parent } = nodes[at];
    if (recordedCost !== null) {
      const beyond = recordedCost - total[at].usd;
      // Ignores floating-point error in the sums.
      if (!total[at].known || beyond > 1e-9) own[at] = { usd: Math.max(0, beyond), unpriced: 0, known: true };
    }
    total[at] = addCosts(total[at], own[at]);
    if (parent !== NO_NODE) total[parent] = addCosts(total[parent], total[at]);
  }
  return { own, total };
}

/** `$12.40`, `$0.0031`, and `≥ $1.20` where some tokens have no price. */
export function formatCost({ usd, unpriced, known }: Cost): string {
  if (!known) return '';
  const amount = usd > 0 && usd < 0.00005 ? '<$0.0001' : `$${usd.toFixed(usd >= 1 || usd === 0 ? 2 : 4)}`;
  return unpriced > 0 ? `≥ ${amount}` : amount;
}
