import { once } from 'node:events';
import { createServer, type IncomingHttpHeaders, type ServerHttp2Stream } from 'node:http2';
import type { Socket } from 'node:net';
import { ApiError } from '../api/replies';
import { whyRefused, type GuardOptions } from '../net/guard';
import { bind, type Listener, type ListenOptions } from '../net/listen';
import type { Intake } from './intake';
import type { Rejection } from './otlp/batch';
import { otlpReader } from './otlp/encodings';
import { GrpcCode, grpcCodeOf, PROTOBUF_REPLIES, RetryLater } from './otlp/replies';
import { retryTrailers } from './otlp/retryInfo';
import { SIGNALS, type Signal } from './otlp/signals';

/** A byte that says whether the message is compressed, and four of its length. */
const PREFIX_BYTES = 5;

/** The same time that Node gives an HTTP/1 request to arrive. */
const STALLED_MS = 300_000;

const REPLY_HEADERS = { ':status': 200, 'content-type': 'application/grpc', 'grpc-accept-encoding': 'gzip,deflate' };

const percentEncoded = (text: string): string =>
  text.replace(/[^ -$&-~]+/g, (run) => Buffer.from(run).toString('hex').replace(/../g, '%$&'));

const isGrpc = (headers: IncomingHttpHeaders): boolean =>
  /^application\/grpc(\+proto)?(;|$)/.test(headers['content-type'] ?? '');

/** The signal that a call carries, or why it is refused. */
function signalOf(headers: IncomingHttpHeaders, guard: GuardOptions): Signal | ApiError {
  const unwelcome = whyRefused({ host: headers[':authority'] ?? headers.host, origin: headers.origin }, guard);
  if (unwelcome) return new ApiError(403, unwelcome);
  if (!isGrpc(headers) || headers[':method'] !== 'POST')
    return new ApiError(415, 'This port takes only OTLP over gRPC.');
  const signal = SIGNALS.find(({ grpcPath }) => grpcPath === headers[':path']);
  return signal ?? new ApiError(404, 'This server takes only traces, logs and metrics.');
}

function succeed(stream: ServerHttp2Stream, rejected: Rejection, signal: Signal): void {
  const message = PROTOBUF_REPLIES.success(rejected, signal);
  const prefix = Buffer.alloc(PREFIX_BYTES);
  prefix.writeUInt32BE(message.length, 1);
  stream.respond(REPLY_HEADERS, { waitForTrailers: true });
  stream.once('wantTrailers', () => stream.sendTrailers({ 'grpc-status': GrpcCode.Ok }));
  stream.end(Buffer.concat([prefix, message]));
}

function fail(stream: ServerHttp2Stream, headers: IncomingHttpHeaders, error: ApiError): void {
  const status = {
    'grpc-status': grpcCodeOf(error),
    'grpc-message': percentEncoded(error.message.slice(0, 600)),
    ...(error instanceof RetryLater && retryTrailers(error)),
  };
  stream.respond(
    { ...REPLY_HEADERS, ...(!isGrpc(headers) && { ':status': error.status }), ...status },
    { endStream: true },
  );
  stream.resume();
}

function take(
  intake: Intake,
  signal: Signal,
  stream: ServerHttp2Stream,
  headers: IncomingHttpHeaders,
): Promise<Rejection> {
  return intake.accept({
    body: stream,
    ...otlpReader(signal, 'protobuf'),
    unwrap(body) {
      if (body.length < PREFIX_BYTES || body.readUInt32BE(1) !== body.length - PREFIX_BYTES) {
        throw new ApiError(400, 'The call must hold exactly one whole message.');
      }
      return { message: body.subarray(PREFIX_BYTES), encoding: body[0] ? String(headers['grpc-encoding']) : undefined };
    },
  });
}

/** OTLP's gRPC methods, directly on HTTP/2, so that they have the same guard and limits as the other listeners. */
export async function listenForGrpc(intake: Intake, options: ListenOptions): Promise<Listener> {
  // The default window of 64 kB would make a sender wait several times in each batch.
  const server = createServer({ settings: { initialWindowSize: 2 ** 20 } });
  const sockets = new Set<Socket>();
  server.on('connection', (socket: Socket) => sockets.add(socket.once('close', () => sockets.delete(socket))));
  server.on('stream', (stream, headers) => {
    // A sender that breaks off is no fault of ours, and needs no reply.
    stream.on('error', () => undefined).setTimeout(STALLED_MS, () => stream.close());
    const isOpen = (): boolean => !stream.destroyed && !stream.closed;
    const signal = signalOf(headers, options);
    if (signal instanceof ApiError) return void (isOpen() && fail(stream, headers, signal));
    take(intake, signal, stream, headers).then(
      (rejected) => isOpen() && succeed(stream, rejected, signal),
      (error: ApiError) => isOpen() && fail(stream, headers, error),
    );
  });
  return {
    url: await bind(server, options),
    async close() {
      const closed = once(server.close(), 'close');
      for (const socket of sockets) socket.destroy();
      await closed;
    },
  };
}
