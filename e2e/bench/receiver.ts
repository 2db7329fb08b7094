// Sends a million spans to the built receiver, and prints a JSON line at 100,000 and at the end. See docs/performance.md.
import { BinaryWriter, WireType } from '@bufbuild/protobuf/wire';
import { Command } from 'commander';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { spanIdAt } from './syntheticTrace';

const BATCH = 500;
const SENDERS = 4;
const SPANS_A_TRACE = 10;
const MEGABYTE = 2 ** 20;

/** A rate is that of the last `window` spans. The first leaves out the warming up. */
const MARKS = [
  { mark: 100_000, window: 80_000 },
  { mark: 1_000_000, window: 250_000 },
];

/** The rate at the last mark must be at least this share of that at the first. */
const MIN_SHARE = 2 / 3;

const CASES: Record<string, { encoding: 'protobuf' | 'json'; maxMemory: number; isOneTrace?: boolean }> = {
  protobuf: { encoding: 'protobuf', maxMemory: 2048 },
  json: { encoding: 'json', maxMemory: 2048 },
  'one-trace': { encoding: 'protobuf', maxMemory: 2048, isOneTrace: true },
  bounded: { encoding: 'protobuf', maxMemory: 512 },
};

const START_NANOS = BigInt(Date.now() - 600_000) * 1_000_000n;

const pair = (key: string, stringValue: string) => ({ key, value: { stringValue } });

function spanAt(index: number, isOneTrace: boolean) {
  const root = isOneTrace ? 0 : index - (index % SPANS_A_TRACE);
  const start = START_NANOS + BigInt(index) * 100_000n;
  return {
    traceId: spanIdAt(root).repeat(2),
    spanId: spanIdAt(index),
    parentSpanId: index === root ? '' : spanIdAt(root),
    name: `operation ${index % 20}`,
    startTimeUnixNano: String(start),
    endTimeUnixNano: String(start + (index === root ? 1_000_000n : 90_000n)),
    attributes: [
      pair('http.request.method', 'GET'),
      pair('url.path', `/orders/${index}`),
      pair('server.address', 'orders.internal'),
      pair('user.id', `user-${index % 1000}`),
    ],
  };
}

function protobufOf(resource: ReturnType<typeof pair>[], spans: ReturnType<typeof spanAt>[]): Uint8Array<ArrayBuffer> {
  const writer = new BinaryWriter();
  const at = (field: number): BinaryWriter => writer.tag(field, WireType.LengthDelimited);
  const writePair = (field: number, { key, value }: ReturnType<typeof pair>): void => {
    at(field).fork();
    at(1).string(key);
    at(2).fork();
    at(1).string(value.stringValue).join().join();
  };
  at(1).fork();
  at(1).fork();
  for (const one of resource) writePair(1, one);
  writer.join();
  at(2).fork();
  for (const span of spans) {
    at(2).fork();
    at(1).bytes(Buffer.from(span.traceId, 'hex'));
    at(2).bytes(Buffer.from(span.spanId, 'hex'));
    at(4).bytes(Buffer.from(span.parentSpanId, 'hex'));
    at(5).string(span.name);
    writer.tag(7, WireType.Bit64).fixed64(span.startTimeUnixNano).tag(8, WireType.Bit64).fixed64(span.endTimeUnixNano);
    for (const one of span.attributes) writePair(9, one);
    writer.join();
  }
  return writer.join().join().finish();
}

function bodyAt(first: number, { encoding, isOneTrace = false }: (typeof CASES)[string]): Uint8Array<ArrayBuffer> {
  const spans = Array.from({ length: BATCH }, (_, at) => spanAt(first + at, isOneTrace));
  const attributes = [pair('service.name', `service ${(first / BATCH) % 8}`), pair('host.name', 'laptop')];
  if (encoding === 'protobuf') return protobufOf(attributes, spans);
  return Buffer.from(JSON.stringify({ resourceSpans: [{ resource: { attributes }, scopeSpans: [{ spans }] }] }));
}

async function timed(work: () => Promise<unknown>): Promise<number> {
  const began = performance.now();
  await work();
  return Math.round(performance.now() - began);
}

async function ask(url: string, init?: RequestInit): Promise<void> {
  const reply = await fetch(url, init);
  const said = await reply.text();
  if (!reply.ok) throw new Error(`${url} answered ${reply.status}: ${said}`);
}

type Probe = () => Promise<{ cpuMicros: number; residentBytes: number }>;

/** Loaded into the receiver, to answer a `Probe`. */
const PROBE = `data:text/javascript,process.on('message', () => {
  const { user, system } = process.cpuUsage();
  process.send({ cpuMicros: user + system, residentBytes: process.memoryUsage.rss() });
}).channel.unref();`;

async function withReceiver(args: string[], use: (urls: string[], probe: Probe) => Promise<void>): Promise<void> {
  const ports = ['--port', '0', '--otlp-http-port', '0', '--otlp-grpc-port', '0'];
  const command = ['--import', PROBE, 'dist-cli/spoor.js', 'serve', '--receive', ...ports, ...args];
  const child = spawn(process.execPath, command, { stdio: ['ignore', 'pipe', 'inherit', 'ipc'] });
  const closed = once(child, 'close');
  try {
    const [output] = await Promise.race([once(child.stdout!, 'data'), closed]);
    await use(String(output).match(/http:\S+/g) ?? [], async () => {
      child.send('probe');
      return (await once(child, 'message'))[0];
    });
  } finally {
    child.kill();
    await closed;
  }
}

/** Whether the rate held. */
async function measure(name: string, storePath: string): Promise<boolean> {
  const spec = CASES[name];
  const args = ['--store', storePath, '--max-memory', String(spec.maxMemory)];
  const headers = { 'content-type': spec.encoding === 'json' ? 'application/json' : 'application/x-protobuf' };
  const rates: number[] = [];
  await withReceiver(args, async ([site, http], probe) => {
    let sent = 0;
    /** Gives the time taken. The bodies are made first, so that it is the receiver's. */
    const sendUpTo = (end: number): Promise<number> => {
      const bodies: Uint8Array<ArrayBuffer>[] = [];
      for (; sent < end; sent += BATCH) bodies.unshift(bodyAt(sent, spec));
      const sender = async (): Promise<void> => {
        for (let body; (body = bodies.pop());) await ask(`${http}/v1/traces`, { method: 'POST', headers, body });
      };
      return timed(() => Promise.all(Array.from({ length: SENDERS }, sender)));
    };
    const period = 'query.startTimeMin=2000-01-01T00:00:00Z&query.startTimeMax=2200-01-01T00:00:00Z';
    const search = (more: string): Promise<number> =>
      timed(() => ask(`${site}/api/v3/trace-summaries?${period}&query.searchDepth=20${more}`));
    for (const { mark, window } of MARKS) {
      while (sent < mark - window) await sendUpTo(Math.min(sent + window, mark - window));
      const before = await probe();
      rates.push(Math.round((window * 1000) / (await sendUpTo(mark))));
      const after = await probe();
      const figures = {
        spansPerSecond: rates.at(-1),
        // Unlike the clock's rate, this says much the same on a busy machine.
        spansPerCpuSecond: Math.round((window * 1e6) / (after.cpuMicros - before.cpuMicros)),
        residentMb: Math.round(after.residentBytes / MEGABYTE),
        fileMb: Math.round(statSync(storePath).size / MEGABYTE),
        searchMs: await search(''),
        missingTagMs: await search('&query.attributes={"user.id":"nobody-at-all"}'),
      };
      console.log(JSON.stringify({ case: name, spans: mark, ...figures }));
    }
  });
  const began = performance.now();
  await withReceiver(args, async () => {
    const figures = {
      restartMs: Math.round(performance.now() - began),
      rateKept: Number((rates[1] / rates[0]).toFixed(2)),
    };
    console.log(JSON.stringify({ case: name, ...figures }));
  });
  return rates[1] >= rates[0] * MIN_SHARE;
}

const program = new Command('npm run bench:receiver --')
  .argument('[cases...]', `all if none is named: ${Object.keys(CASES).join(', ')}`)
  .parse();
const names = program.args.length > 0 ? program.args : Object.keys(CASES);
for (const name of names) if (!Object.hasOwn(CASES, name)) program.error(`There is no case "${name}". See --help.`);

for (const name of names) {
  const folder = mkdtempSync(join(tmpdir(), 'spoor-bench-'));
  const hasHeld = await measure(name, join(folder, 'spans.jsonl')).finally(() => rmSync(folder, { recursive: true }));
  if (hasHeld) continue;
  console.error(`In the case "${name}", the rate fell by more than a third.`);
  process.exitCode = 1;
}
