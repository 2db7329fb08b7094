import { asObject, asText, parseExact, type JsonObject } from '../../formats/json/values';
import { decodeMessage } from '../../formats/protobuf/decoder';
import { parseOrUndefined } from '../../sources/http';
import { asCount } from '../../sources/summaries';
import { ApiError } from '../api/replies';
import { reasonOf } from '../errors';
import { basicAuthorization } from '../headers';
import { displayUrl, viaUs } from '../net/upstream';
import { resourcesJson, splitItems, type Batch, type Rejection } from './otlp/batch';
import { CONTENT_TYPES, encodingOf, type Payload } from './otlp/encodings';
import { exportReplyOf, isRetryable, RetryLater, RPC_STATUS } from './otlp/replies';
import { SPANS, type Signal } from './otlp/signals';
import { toProtobuf } from './otlp/toProtobuf';

/** Collectors take 20 MiB, and a character can take three bytes. */
const PIECE_LENGTH = 4_000_000;

const TIMEOUT_MS = 10_000;

const UNSUPPORTED_MEDIA_TYPE = 415;

/** What servers answer to a POST for which they have no route. */
const NO_ROUTE_STATUSES = [404, 405, 501];

interface Answer {
  status: number;
  isWebPage: boolean;
  /** OTLP's reply or status. Any other text is its `message`. */
  reply: JsonObject;
  retryAfter: string | null;
}

const isSuccess = ({ status }: Answer): boolean => status >= 200 && status < 300;

const lacksRoute = (answer: Answer): boolean =>
  NO_ROUTE_STATUSES.includes(answer.status) || (isSuccess(answer) && answer.isWebPage);

function* payloadsOf(content: Batch | Payload): Generator<Payload> {
  if (!('items' in content)) return yield content;
  for (const piece of splitItems(content.items, PIECE_LENGTH)) {
    yield { encoding: 'json', body: Buffer.from(`{"${content.signal.lists.resources}":${resourcesJson(piece)}}`) };
  }
}

function asProtobuf({ body }: Payload, signal: Signal): Payload {
  try {
    return { encoding: 'protobuf', body: toProtobuf(parseExact(new TextDecoder().decode(body)), signal.request) };
  } catch (error) {
    throw new ApiError(400, `The body is not valid OTLP JSON: ${reasonOf(error).slice(0, 300)}.`);
  }
}

async function answerOf(response: Response, signal: Signal): Promise<Answer> {
  const { status, headers, ok } = response;
  const bytes = Buffer.from(await response.arrayBuffer());
  const text = bytes.toString().trim();
  const answer = { status, isWebPage: text.startsWith('<'), retryAfter: headers.get('retry-after') };
  if (encodingOf(headers.get('content-type')) === 'protobuf') {
    try {
      return { ...answer, isWebPage: false, reply: decodeMessage(bytes, ok ? exportReplyOf(signal) : RPC_STATUS) };
    } catch {
      // Some servers repeat the request's content type over plain text.
    }
  }
  return { ...answer, reply: { message: text, ...asObject(parseOrUndefined(text)) } };
}

/** Sends what arrives on to a collector, over OTLP/HTTP. */
export class Relay {
  /** Without any password. */
  private readonly base: string;
  private readonly authorization: Record<string, string>;
  private readonly query: string;
  /** The signals that the collector has taken as protobuf after refusing them as JSON. */
  private readonly wantsProtobuf = new Set<Signal>();

  constructor(
    endpoint: URL,
    private readonly sayOnce: (message: string) => void,
  ) {
    const url = displayUrl(endpoint);
    this.base = url.endsWith(SPANS.httpPath) ? url.slice(0, -SPANS.httpPath.length) : url;
    this.query = endpoint.search;
    this.authorization = basicAuthorization(endpoint);
  }

  urlOf(signal: Signal): string {
    return this.base + signal.httpPath;
  }

  /** Gives what the collector rejected. If it refuses, the sender gets its status, and so retries only if that helps. */
  async send(signal: Signal, content: Batch | Payload, via: string | undefined): Promise<Rejection> {
    const rejected: Rejection = { count: 0, reason: '' };
    for (const payload of payloadsOf(content)) {
      const answer = await this.deliver(signal, payload, via);
      // A store of traces alone, such as Jaeger, is a sound target, and must not make the user's program print errors.
      if (signal !== SPANS && lacksRoute(answer)) {
        this.sayOnce(`the collector takes no ${signal.name} at ${this.urlOf(signal)}, so they are not forwarded`);
        break;
      }
      if (!isSuccess(answer) || answer.isWebPage) throw this.refusal(signal, answer);
      const partialSuccess = asObject(answer.reply.partialSuccess);
      rejected.count += asCount(partialSuccess[signal.rejectedKey]);
      rejected.reason ||= asText(partialSuccess.errorMessage);
    }
    return rejected;
  }

  private async deliver(signal: Signal, payload: Payload, via: string | undefined): Promise<Answer> {
    if (payload.encoding === 'protobuf') return this.post(signal, payload, via);
    if (!this.wantsProtobuf.has(signal)) {
      const answer = await this.post(signal, payload, via);
      if (answer.status !== UNSUPPORTED_MEDIA_TYPE) return answer;
    }
    const answer = await this.post(signal, asProtobuf(payload, signal), via);
    if (answer.status === UNSUPPORTED_MEDIA_TYPE) this.wantsProtobuf.delete(signal);
    else this.wantsProtobuf.add(signal);
    return answer;
  }

  private async post(signal: Signal, { encoding, body }: Payload, via: string | undefined): Promise<Answer> {
    try {
      const response = await fetch(this.urlOf(signal) + this.query, {
        method: 'POST',
        headers: { ...this.authorization, 'content-type': CONTENT_TYPES[encoding], via: viaUs(via) },
        body,
        // A redirect to a sign-in page must not pass for success.
        redirect: 'manual',
        signal: AbortSignal.timeout(TIMEOUT_MS),
      });
      return await answerOf(response, signal);
    } catch (error) {
      throw new ApiError(
        503,
        this.failed(signal, reasonOf(error instanceof TypeError ? (error.cause ?? error) : error)),
      );
    }
  }

  private refusal(signal: Signal, { status, isWebPage, reply, retryAfter }: Answer): ApiError {
    const said = isWebPage ? '' : asText(reply.message).slice(0, 300);
    // Jaeger's query port answers any path with its page, and a 200.
    const advice = isWebPage && status < 500 ? ' with a web page; name its OTLP/HTTP port, often 4318' : '';
    const message = this.failed(signal, `it answered HTTP ${status}${said && ` (${said})`}${advice}`);
    // No collector has judged the request, so it may yet get through.
    if (status < 400) return new ApiError(503, message);
    return retryAfter && isRetryable(status)
      ? new RetryLater(status, message, retryAfter)
      : new ApiError(status, message);
  }

  private failed(signal: Signal, reason: string): string {
    return `The ${signal.name} could not be forwarded to ${this.urlOf(signal)}: ${reason.replace(/\.$/, '')}.`;
  }
}
