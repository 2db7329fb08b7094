import { Hono } from 'hono';
import { plural } from '../../trace/wording';
import { ApiError } from '../api/replies';
import type { NodeApp, NodeContext } from '../net/listen';
import type { Delivery, Intake } from './intake';
import type { Rejection } from './otlp/batch';
import { CONTENT_TYPES, encodingOf, otlpReader, type Encoding } from './otlp/encodings';
import { JSON_REPLIES, PROTOBUF_REPLIES, RetryLater, type Replies } from './otlp/replies';
import { SIGNALS, SPANS, type Signal } from './otlp/signals';
import { batchOfSwift, sampleBatch } from './swift';
import { batchOfZipkinJson, batchOfZipkinProtobuf } from './zipkin';

/** One way of posting one signal. */
interface Dialect extends Pick<Delivery, 'signal' | 'format' | 'decode'> {
  replyType: string;
  replies: Replies<BodyInit>;
  successStatus?: number;
}

const otlp = (signal: Signal, encoding: Encoding): Dialect => ({
  ...otlpReader(signal, encoding),
  replyType: CONTENT_TYPES[encoding],
  replies: encoding === 'json' ? JSON_REPLIES : PROTOBUF_REPLIES,
});

function swiftSuccess({ count, reason }: Rejection): object {
  if (count === 0) return { error: null, message: 'Success' };
  return { error: reason, message: `Success, but for ${plural(count, 'span')}` };
}

const SWIFT: Dialect = {
  signal: SPANS,
  format: 'as a jaeger-swift batch (see /sampleBatch)',
  decode: batchOfSwift,
  replyType: CONTENT_TYPES.json,
  replies: {
    success: (rejected) => JSON.stringify(swiftSuccess(rejected)),
    failure: ({ message }) => JSON.stringify({ error: message, message: 'Failure' }),
  },
};

const zipkin = (encoding: Encoding): Dialect => ({
  signal: SPANS,
  format: encoding === 'json' ? 'Zipkin JSON' : 'Zipkin protobuf',
  decode: encoding === 'json' ? batchOfZipkinJson : batchOfZipkinProtobuf,
  replyType: 'text/plain; charset=utf-8',
  replies: { success: () => '', failure: ({ message }) => `${message}\n` },
  successStatus: 202,
});

/** For each path, the dialect of a content type. OTLP wants it stated, and Zipkin takes JSON unless told otherwise. */
const ROUTES = new Map<string, (encoding: Encoding | undefined) => Dialect | undefined>([
  ...SIGNALS.map((signal) => [signal.httpPath, (encoding?: Encoding) => encoding && otlp(signal, encoding)] as const),
  ['/api/v2/spans', (encoding) => zipkin(encoding ?? 'json')],
  ['/batch', () => SWIFT],
]);

function failure({ replyType, replies }: Dialect, error: ApiError): Response {
  const headers = {
    'content-type': replyType,
    ...(error.status === 405 && { allow: 'POST' }),
    ...(error instanceof RetryLater && { 'retry-after': error.retryAfter }),
  };
  return new Response(replies.failure(error), { status: error.status, headers });
}

/** OTLP/HTTP, Zipkin's route for spans, and the two routes of jaeger-swift's mediator. */
export function httpRoutes(intake: Intake): NodeApp {
  async function take(context: NodeContext, dialect: Dialect): Promise<Response> {
    const { incoming } = context.env;
    const { via, 'content-encoding': encoding, 'content-length': length } = incoming.headers;
    const unwrap: Delivery['unwrap'] = (message) => ({ message, encoding });
    const init = { status: dialect.successStatus, headers: { 'content-type': dialect.replyType } };
    return intake.accept({ ...dialect, body: incoming, statedBytes: Number(length ?? 0), via, unwrap }).then(
      (rejected) => new Response(dialect.replies.success(rejected, dialect.signal), init),
      (error: ApiError) => failure(dialect, error),
    );
  }

  const app: NodeApp = new Hono();
  app.get('/sampleBatch', (context) => context.json(sampleBatch()));
  return app.all('*', (context) => {
    const { path, method } = context.req;
    const [route, encoding] = [ROUTES.get(path), encodingOf(context.req.header('content-type'))];
    const refuse = (error: ApiError): Response => failure(otlp(SPANS, encoding ?? 'json'), error);
    if (!route) {
      const error = new ApiError(404, `There is no ${path} here. This port takes ${[...ROUTES.keys()].join(', ')}.`);
      // An SDK that has profiles sends them to the same endpoint, which is no fault.
      return refuse(method === 'POST' && !/^\/v1\w*\/profiles$/.test(path) ? intake.refuse(error) : error);
    }
    if (method !== 'POST') return refuse(new ApiError(405, `${path} takes only POST.`));
    const dialect = route(encoding);
    if (dialect) return take(context, dialect);
    const message = `The content type must be ${CONTENT_TYPES.json} or ${CONTENT_TYPES.protobuf}.`;
    return refuse(intake.refuse(new ApiError(415, message)));
  });
}
