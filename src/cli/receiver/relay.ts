import { asObject, asText, type JsonObject } from '../../formats/json/values';
import { parseOrUndefined } from '../../sources/http';
import { asCount } from '../../sources/summaries';
import { ApiError } from '../api/replies';
import { reasonOf } from '../errors';
import { basicAuthorization } from '../headers';
import { displayUrl, viaUs } from '../net/upstream';
import { resourceSpansJson, splitSpans, type ReceivedSpan, type Rejection } from './otlp/batch';

const TRACES_PATH = '/v1/traces';

/** Collectors take 20 MiB, and a character can take three bytes. */
const PIECE_LENGTH = 4_000_000;

const TIMEOUT_MS = 10_000;

/** Sends spans on to a collector, as OTLP/HTTP JSON. */
export class Relay {
  /** Without any password. */
  readonly url: string;
  private readonly headers: Record<string, string>;
  private readonly query: string;

  constructor(endpoint: URL) {
    const base = displayUrl(endpoint);
    this.url = base.endsWith(TRACES_PATH) ? base : base + TRACES_PATH;
    this.query = endpoint.search;
    this.headers = { 'content-type': 'application/json', ...basicAuthorization(endpoint) };
  }

  /** Gives what the collector rejected. Any failure is a 503, so that the sender keeps its spans and tries again. */
  async send(spans: readonly ReceivedSpan[], via: string | undefined): Promise<Rejection> {
    const rejected: Rejection = { count: 0, reason: '' };
    for (const piece of splitSpans(spans, PIECE_LENGTH)) {
      const { partialSuccess } = await this.post(piece, via).catch((error: unknown) => {
        const reason = reasonOf(error instanceof TypeError ? (error.cause ?? error) : error);
        throw new ApiError(503, `The spans could not be forwarded to ${this.url}: ${reason.replace(/\.$/, '')}.`);
      });
      rejected.count += asCount(asObject(partialSuccess).rejectedSpans);
      rejected.reason ||= asText(asObject(partialSuccess).errorMessage);
    }
    return rejected;
  }

  private async post(spans: ReceivedSpan[], via: string | undefined): Promise<JsonObject> {
    const response = await fetch(this.url + this.query, {
      method: 'POST',
      headers: { ...this.headers, via: viaUs(via) },
      body: `{"resourceSpans":${resourceSpansJson(spans)}}`,
      // A redirect to a sign-in page must not pass for success.
      redirect: 'manual',
      signal: AbortSignal.timeout(TIMEOUT_MS),
    });
    const text = (await response.text()).trim();
    // Jaeger's query port answers any path with its page, and a 200.
    if (text.startsWith('<'))
      throw new Error(`it answered HTTP ${response.status} with a web page; name its OTLP/HTTP port, often 4318`);
    const reply = asObject(parseOrUndefined(text));
    if (response.ok) return reply;
    const said = (asText(reply.message) || text).slice(0, 300);
    throw new Error(`it answered HTTP ${response.status}${said && ` (${said})`}`);
  }
}
