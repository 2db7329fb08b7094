import { Hono } from 'hono';
import { plural } from '../../trace/wording';
import { ApiError } from '../api/replies';
import type { NodeApp, NodeContext } from '../net/listen';
import type { Delivery, Intake } from './intake';
import type { Rejection } from './otlp/batch';
import { batchOfJson } from './otlp/fromJson';
import { batchOfProtobuf } from './otlp/fromProtobuf';
import { JSON_REPLIES, PROTOBUF_REPLIES, type Replies } from './otlp/replies';
import { batchOfSwift, sampleBatch } from './swift';

/** One way of posting spans. */
interface Dialect extends Pick<Delivery, 'format' | 'decode'> {
  contentType: string;
  replies: Replies<BodyInit>;
}

const OTLP_JSON: Dialect = {
  contentType: 'application/json',
  format: 'OTLP JSON',
  decode: batchOfJson,
  replies: JSON_REPLIES,
};

const OTLP_PROTOBUF: Dialect = {
  contentType: 'application/x-protobuf',
  format: 'OTLP protobuf',
  decode: batchOfProtobuf,
  replies: PROTOBUF_REPLIES,
};

function swiftSuccess({ count, reason }: Rejection): object {
  if (count === 0) return { error: null, message: 'Success' };
  return { error: reason, message: `Success, but for ${plural(count, 'span')}` };
}

const SWIFT: Dialect = {
  contentType: 'application/json',
  format: 'as a jaeger-swift batch (see /sampleBatch)',
  decode: batchOfSwift,
  replies: {
    success: (rejected) => JSON.stringify(swiftSuccess(rejected)),
    failure: ({ message }) => JSON.stringify({ error: message, message: 'Failure' }),
  },
};

function dialectOf(context: NodeContext): Dialect | undefined {
  const type = context.req.header('content-type')?.split(';')[0].trim().toLowerCase();
  return [OTLP_JSON, OTLP_PROTOBUF].find(({ contentType }) => contentType === type);
}

function failure({ contentType, replies }: Dialect, error: ApiError): Response {
  const extra = error.status === 405 ? { allow: 'POST' } : undefined;
  return new Response(replies.failure(error), {
    status: error.status,
    headers: { 'content-type': contentType, ...extra },
  });
}

/** OTLP/HTTP, and the two routes of jaeger-swift's mediator. */
export function httpRoutes(intake: Intake): NodeApp {
  async function take(context: NodeContext, dialect: Dialect): Promise<Response> {
    const { incoming } = context.env;
    const { via, 'content-encoding': encoding, 'content-length': length } = incoming.headers;
    const unwrap: Delivery['unwrap'] = (message) => ({ message, encoding });
    return intake.accept({ ...dialect, body: incoming, statedBytes: Number(length ?? 0), via, unwrap }).then(
      (rejected) =>
        new Response(dialect.replies.success(rejected), { headers: { 'content-type': dialect.contentType } }),
      (error: ApiError) => failure(dialect, error),
    );
  }

  const app: NodeApp = new Hono();
  app.post('/v1/traces', (context) => {
    const dialect = dialectOf(context);
    if (dialect) return take(context, dialect);
    const message = `The content type must be ${OTLP_JSON.contentType} or ${OTLP_PROTOBUF.contentType}.`;
    return failure(OTLP_JSON, intake.refuse(new ApiError(415, message)));
  });
  app.post('/batch', (context) => take(context, SWIFT));
  app.get('/sampleBatch', (context) => context.json(sampleBatch()));
  return app.all('*', (context) => {
    const { path, method } = context.req;
    const dialect = dialectOf(context) ?? OTLP_JSON;
    if (path === '/v1/traces' || path === '/batch')
      return failure(dialect, new ApiError(405, 'Spans are sent with POST.'));
    const error = new ApiError(404, `There is no ${path} here. This port takes only spans, at /v1/traces and /batch.`);
    // SDKs send their logs and metrics to the same endpoint unless told not to, which is no fault.
    const isMisdirected = method === 'POST' && !/^\/v1\w*\/(logs|metrics|profiles)$/.test(path);
    return failure(dialect, isMisdirected ? intake.refuse(error) : error);
  });
}
