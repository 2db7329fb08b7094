#!/usr/bin/env node
import { Command, InvalidArgumentError, Option } from 'commander';
import { version } from '../../package.json';
import { EXPORT_FORMATS } from '../sharing/exportFormats';
import { STORE_TYPES, STORES } from '../sources/kinds';
import type { DiagnoseOptions } from './diagnose/diagnoseCommand';
import { CommandError } from './errors';
import type { ExportOptions } from './export/exportCommand';
import { HEADERS_VARIABLE } from './headers';
import type { McpOptions } from './mcp/mcpCommand';
import type { ServeOptions } from './serve/serveCommand';
import { endQuietlyOnClosedPipe, warn } from './terminal';

const DEFAULT_PORT = 16690;

const RECEIVER_GROUP = 'Receiver:';

const numberFrom =
  (least: number, most: number) =>
  (text: string): number => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Expected a number from ${least} to ${most}.`);
  };

const parsePort = numberFrom(0, 65535);

function parseHttpUrl(text: string): URL {
  if (/^https?:\/\//i.test(text) && URL.canParse(text)) return new URL(text);
  throw new InvalidArgumentError('Expected a URL that starts with http:// or https://.');
}

function parseHost(text: string): string {
  const host = text.replace(/^\[(.*)\]$/, '$1').toLowerCase();
  if (/^[\w.-]+$/.test(host) || URL.canParse(`http://[${host}]`)) return host;
  throw new InvalidArgumentError('Expected a host name or an IP address, with no scheme or port.');
}

const parseOrigin = (text: string): string => parseHttpUrl(text).origin;

const repeatable =
  (parse: (text: string) => string) =>
  (text: string, earlier: string[] = []): string[] => [...earlier, parse(text)];

const maxMemoryOption = (): Option =>
  new Option('--max-memory <megabytes>', 'for received spans; past it the oldest traces leave memory')
    .argParser(numberFrom(1, 65_536))
    .default(512);

// Each action imports its code when it runs, so that no command waits for another's libraries.
const program = new Command('spoor')
  .description('Shows why a request was slow or failed.')
  .version(version)
  .configureOutput({
    outputError: (message) =>
      warn(
        message
          .replace(/^error: /, '')
          .trim()
          .replaceAll('\n', ' '),
      ),
  });

function storeCommand(name: string): Command {
  const command = program.command(name);
  for (const type of STORE_TYPES) {
    const option = new Option(`--${type} <url>`, `the ${STORES[type].name} to query, with its base path if it has one`);
    command.addOption(option.argParser(parseHttpUrl).conflicts(STORE_TYPES.filter((other) => other !== type)));
  }
  // It is checked later, since Commander would quote a faulty value, secret and all.
  const about = `send "Name: value" to the store; repeatable, and for secrets, one a line in ${HEADERS_VARIABLE}`;
  return command.option('--header <header>', about, repeatable(String));
}

const serverCommand = (name: string): Command =>
  storeCommand(name)
    .argument('[file...]', 'trace files or folders; - is standard input')
    .option('--host <host>', 'the address to listen on', parseHost, '127.0.0.1')
    .option('--allow-host <name>', 'accept this Host header too; repeatable', repeatable(parseHost))
    .option('--allow-origin <url>', 'let pages of this origin make requests; repeatable', repeatable(parseOrigin));

serverCommand('serve')
  .description('serve the viewer, over trace files, a store, the spans that it receives, or else sample traces')
  .option('--port <number>', `0 takes any free port (default: the first free one from ${DEFAULT_PORT})`, parsePort)
  .option('--config <file>', 'a .json or .js configuration (default: ./jaeger-ui.json, if it exists)')
  .optionsGroup(RECEIVER_GROUP)
  .addOption(
    new Option('--receive', 'take spans and logs over OTLP, and spans from Zipkin and jaeger-swift senders').conflicts(
      STORE_TYPES,
    ),
  )
  .option('--otlp-http-port <number>', 'for OTLP/HTTP, Zipkin and jaeger-swift', parsePort, 4318)
  .option('--otlp-grpc-port <number>', 'for OTLP/gRPC', parsePort, 4317)
  .option('--store <file>', 'append the spans and logs to this OTLP JSON Lines file, and load it at start')
  .option('--forward <url>', 'relay all that arrives to this OTLP/HTTP endpoint too', parseHttpUrl)
  .addOption(maxMemoryOption())
  .option('--max-body <megabytes>', 'the size of one request, also once decompressed', numberFrom(1, 200), 64)
  .action(async (files: string[], options: ServeOptions, command: Command) => {
    const isGiven = (option: Option): boolean => command.getOptionValueSource(option.attributeName()) === 'cli';
    const ofReceiver = command.options.find((option) => option.helpGroupHeading === RECEIVER_GROUP && isGiven(option));
    if (ofReceiver && !options.receive) throw new CommandError(`${ofReceiver.long} needs --receive`);
    await (await import('./serve/serveCommand')).serve(files, { ...options, defaultPort: DEFAULT_PORT });
  });

serverCommand('mcp')
  .description('let an assistant search and read traces, over the Model Context Protocol')
  .option('--port <number>', '0 takes any free port', parsePort, 4320)
  .addOption(new Option('--stdio', 'use standard input and output instead of HTTP').conflicts(['port', 'host']))
  .option('--store <file>', "a receiver's file, which may still be growing")
  .addOption(maxMemoryOption())
  .option('--ui-url <url>', 'where the viewer is, so that replies link to it', parseHttpUrl)
  .option('--name <name>', "the server's name", 'spoor')
  .option('--max-span-details <count>', 'spans in one reply of details or errors', numberFrom(1, 1000), 20)
  .option('--max-search-results <count>', 'traces in one search', numberFrom(1, 10_000), 100)
  .option('--max-reply-bytes <count>', 'the size of one reply', numberFrom(8000, 1_000_000), 40_000)
  .option('--timeout <seconds>', 'how long one call may take', numberFrom(1, 3600), 50)
  .action(async (files: string[], options: McpOptions) => (await import('./mcp/mcpCommand')).serveMcp(files, options));

program
  .command('summary')
  .description('print what was slow and what failed in trace files')
  .argument('<file...>', 'trace files or folders; - is standard input')
  .option('--json', 'print a JSON list, with one entry for each trace')
  .action(async (files: string[], options: { json?: boolean }) =>
    (await import('./summary/summaryCommand')).printSummary(files, options),
  );

program
  .command('export')
  .description('write traces and their logs as one HTML file that holds the viewer, or as JSON')
  .argument('<file...>', 'trace and log files; - is standard input')
  .addOption(
    new Option('--format <format>', 'what to write (default: html, for an output named so)').choices(
      Object.keys(EXPORT_FORMATS),
    ),
  )
  .requiredOption('--output <file>', 'where to write it; - is standard output')
  .option('--redact', 'keep structure, times and status, and replace all that is not known to be harmless')
  .option('--redact-names', 'as --redact, and replace the names of services and spans too')
  .option('--note <text>', 'shown above the trace in an HTML file')
  .option('--trace <id>', 'only this trace (default: all in the files)')
  .action(async (files: string[], options: ExportOptions) =>
    (await import('./export/exportCommand')).exportFiles(files, options),
  );

const sideOption = (name: string, about: string): Option =>
  new Option(`--${name} <file...>`, about).conflicts(['at', 'window', ...STORE_TYPES]);

storeCommand('diagnose')
  .description('name the service behind a change between two sets of traces, or at some time in one')
  .argument('[file...]', 'trace files or folders, to be divided at a moment; - is standard input')
  .addOption(sideOption('before', 'the traces from when things were fine'))
  .addOption(sideOption('after', 'the traces to compare with them'))
  .option('--at <time>', 'when things changed: RFC 3339, or relative such as -20m (default: find the moment)')
  .option('--window <duration>', 'how long each side is (default: 30m of a store, and all of the files)')
  .option('--service <name>', "only a store's traces that pass through this service")
  .option('--operation <name>', "only a store's traces with a span of this name")
  .option('--limit <count>', 'traces to fetch from a store for each side (default: 500)', numberFrom(10, 100_000))
  .option('--json', 'print the whole report as JSON')
  .addOption(new Option('--markdown', 'print Markdown, for a pull request').conflicts('json'))
  .option('--check', 'exit with status 2 if something got worse, and 3 if there are too few traces')
  .action(async (files: string[], options: DiagnoseOptions) =>
    (await import('./diagnose/diagnoseCommand')).printDiagnosis(files, options),
  );

endQuietlyOnClosedPipe();

program.parseAsync().catch((error: unknown) => {
  if (!(error instanceof CommandError)) throw error;
  if (error.message) warn(error.message);
  process.exitCode = 1;
});
