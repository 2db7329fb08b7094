import { runAgent, type AgentSpec, type ToolUse, type Turn } from './agentCalls';
import { http, step } from './calls';
import { Random } from './random';
import { Failure, recordTrace, type JaegerTrace, type Root } from './recorder';

const SEED = 4318;

const LEAD: AgentSpec = {
  name: 'lead',
  description: 'Splits a question up, and answers it',
  model: 'heron-large',
  instructions: `# On-call lead

You answer questions from the engineer who is on call for the shop.

- Hand work to the other agents, and do none yourself.
- Propose a fix only after the **reviewer** has approved it.
- Give figures, and say where they came from.`,
  tools: { delegate: 'Gives a task to another agent, and waits for its report.' },
};

const TRACE_ANALYST: AgentSpec = {
  name: 'trace-analyst',
  description: 'Finds what slow requests have in common',
  model: 'heron-small',
  instructions: 'You search traces and metrics. Compare slow requests with normal ones, and report only what differs.',
  tools: {
    search_traces: 'Finds traces by service, operation and duration.',
    critical_path: 'Lists what a trace waited for.',
    query_metrics: 'Runs a PromQL query.',
  },
};

const CODE_READER: AgentSpec = {
  name: 'code-reader',
  description: 'Finds the code behind a symptom',
  model: 'heron-small',
  instructions: "You read the shop's repositories. Quote the lines that matter, and change nothing.",
  tools: { search_code: 'Searches all repositories.', read_file: 'Reads a file.' },
};

const FIXER: AgentSpec = {
  name: 'fixer',
  description: 'Writes the smallest safe change',
  model: 'heron-large',
  instructions: 'You change code on a branch. Keep the change small, and run the tests before you report.',
  tools: { edit_file: 'Replaces a piece of a file.', run_tests: "Runs a service's tests." },
};

const REVIEWER: AgentSpec = {
  name: 'reviewer',
  description: 'Looks for what a change breaks',
  model: 'heron-large',
  instructions: 'You review a change. Start your answer with **Approved** or **Rejected**, then give the reason.',
  tools: {},
};

const FILE = 'checkout/src/main/java/shop/OrderService.java';

const SOURCE = `@Transactional
public Order place(Cart cart, Promo promo) {
  promotions.countUse(promo);
  stock.reserve(cart);
  payment.charge(cart.total(promo));
  return orders.save(cart);
}`;

const lookUp = (name: string, input: object, peer: string, ms: number, output: object | string): ToolUse => ({
  name,
  input,
  run(span) {
    http(span, peer, `POST https://${peer}.shop.internal/api/${name}`, (client) => client.spend(ms));
    return typeof output === 'string' ? output : JSON.stringify(output);
  },
});

const delegate = (spec: AgentSpec, task: string, turns: Turn[]): ToolUse => ({
  name: 'delegate',
  input: { agent: spec.name, task },
  run: (span) => runAgent(span, spec, task, turns),
});

const lockWaits: ToolUse = {
  name: 'query_metrics',
  input: { query: 'rate(pg_lock_wait_seconds_total[5m])', range: '30d' },
  run(span) {
    http(span, 'metrics', 'POST https://metrics.shop.internal/api/v1/query_range', (client) => {
      client.spend(5000, 0.01);
      client.raise('timeout', new Failure('The query took more than 5 s', 4, 504));
    });
    return '';
  },
};

const analyseTraces = delegate(TRACE_ANALYST, 'Find what the slow checkouts of the last hour have in common.', [
  {
    tools: [
      lookUp('search_traces', { operation: 'POST /checkout', minDuration: '1s' }, 'jaeger', 420, {
        matches: 10,
        of: 80,
        sharedAttributes: { 'promo.code': 'FLASH50' },
      }),
      lockWaits,
    ],
  },
  {
    text: 'The metrics query timed out, but the traces may be enough.',
    tools: [
      lookUp('critical_path', { match: 'promo.code=FLASH50' }, 'jaeger', 900, [
        { span: 'checkout: UPDATE promotions', share: 0.81 },
        { span: 'payment: POST /v1/charges', share: 0.12 },
      ]),
    ],
  },
  { text: 'All 10 slow checkouts have `promo.code=FLASH50`. They spend **81%** of their time in `UPDATE promotions`.' },
]);

const readCode = delegate(CODE_READER, 'Find where checkout applies a promotion.', [
  { tools: [lookUp('search_code', { text: 'promotions.' }, 'git', 600, { files: [FILE] })] },
  { tools: [lookUp('read_file', { path: FILE }, 'git', 150, SOURCE)], rateLimited: true },
  { text: '`place` counts the use first, so its transaction holds the row lock **while the card is charged**.' },
]);

function fix(task: string, before: string, after: string, report: string): ToolUse {
  const runTests: ToolUse = {
    name: 'run_tests',
    input: { service: 'checkout' },
    run(span) {
      step(span, 'gradle test', 7000);
      return 'OrderServiceTest: 14 passed\nPromotionsTest: 6 passed\n\nBUILD SUCCESSFUL';
    },
  };
  const edit = lookUp('edit_file', { path: FILE, before, after }, 'git', 120, 'Replaced 1 occurrence.');
  return delegate(FIXER, task, [{ tools: [edit] }, { tools: [runTests] }, { text: report }]);
}

const FIX_AND_REVIEW: Turn[] = [
  {
    thinking: 'Both reports point at one row lock that is held across the payment. Holding it for less time should do.',
    tools: [
      fix(
        'Stop holding the lock on the promotion during the payment.',
        'promotions.countUse(promo);\nstock.reserve(cart);\npayment.charge(cart.total(promo));',
        'stock.reserve(cart);\npayment.charge(cart.total(promo));\npromotions.countUse(promo);',
        'The use is now counted after the charge. All 20 tests pass.',
      ),
    ],
  },
  {
    tools: [
      delegate(REVIEWER, 'Review: the use of a promotion is now counted after the charge.', [
        {
          thinking: 'countUse is also what enforces the limit. If it throws after the charge, the money is gone.',
          text: '**Rejected.** When the promotion runs out, the card is charged and the order then fails.',
        },
      ]),
    ],
  },
  {
    tools: [
      fix(
        'The reviewer rejected that: claim the promotion before charging, without keeping the lock.',
        'payment.charge(cart.total(promo));\npromotions.countUse(promo);',
        'try (var claim = promotions.claimInNewTransaction(promo)) {\n  payment.charge(cart.total(promo));\n  claim.keep();\n}',
        'The promotion is claimed in a short transaction of its own, and given back if the charge fails. All 20 tests pass.',
      ),
    ],
  },
  {
    tools: [
      delegate(REVIEWER, 'Review: the promotion is claimed in its own transaction, and released on failure.', [
        { text: '**Approved.** The limit holds, and the lock lasts for one statement.' },
      ]),
    ],
  },
];

const CAUSE = `## Checkouts with \`FLASH50\` queue for one row

\`OrderService.place\` locks the promotion's row, and keeps the lock while the card is charged.

| Checkouts | Count | Over 1 s |
| --- | --: | --: |
| With \`FLASH50\` | 10 | 10 |
| Without | 70 | 0 |`;

const REMEDY = `### The fix

1. Claim the promotion in a transaction of its own.
2. Give it back if the charge fails.

\`\`\`java
try (var claim = promotions.claimInNewTransaction(promo)) {
  payment.charge(cart.total(promo));
  claim.keep();
}
\`\`\`

The reviewer approved it at the second try.`;

function ask(question: string, laterTurns: Turn[]): Root {
  const investigate: Turn = {
    thinking: 'The traces will say where the time goes, and the code why. Neither needs the other, so ask for both.',
    text: 'I will look at the traces and the code side by side.',
    tools: [analyseTraces, readCode],
  };
  return {
    service: 'assistant',
    name: `ask: ${question}`,
    attributes: { 'span.kind': 'server' },
    work: (span) => void runAgent(span, LEAD, question, [investigate, ...laterTurns]),
  };
}

/** Two runs of the shop's on-call assistant, oldest first. `now` is in epoch milliseconds. */
export function sampleRuns(now: number): JaegerTrace[] {
  const random = new Random(SEED);
  const minutesAgo = (minutes: number): number => (Math.floor(now) - minutes * 60_000) * 1000;
  const explain = ask('Why are some checkouts slow?', [{ text: CAUSE }]);
  const repair = ask('Find and fix the slow checkouts', [...FIX_AND_REVIEW, { text: `${CAUSE}\n\n${REMEDY}` }]);
  return [recordTrace(explain, random, minutesAgo(14)), recordTrace(repair, random, minutesAgo(6))];
}
