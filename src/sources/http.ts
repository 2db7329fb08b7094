import { FormatError } from '../formats/errors';
import { asObject, asObjects, asText, isObject, type Json, type JsonObject } from '../formats/json/values';
import { readTraces, type TraceInput } from '../formats/readTraces';
import { chunksOf } from '../formats/streamChunks';
import {
  cutShort,
  htmlInstead,
  malformed,
  noSuchRoute,
  redirected,
  refusal,
  SourceError,
  unreachable,
  type SourceErrorReason,
} from './errors';
import { nameOfKind, type SourceAddress } from './kinds';
import type { RequestOptions } from './source';

/** Empty and undefined values are left out, and a list repeats its parameter. */
export type Parameters = Record<string, string | number | boolean | undefined | string[]>;

const MAX_QUOTE_LENGTH = 400;

const START_BYTES = 16;

const looksLikeHtml = (text: string): boolean => /^\s*</.test(text);

export function parseOrUndefined(text: string): Json | undefined {
  try {
    return JSON.parse(text) as Json;
  } catch {
    return undefined;
  }
}

/** The messages in Jaeger's classic envelope or in its v3 error. */
export function errorMessagesIn(reply: Json | undefined): string[] {
  const { errors, error } = asObject(reply);
  return [...asObjects(errors), asObject(error)].map((one) => asText(one.msg ?? one.message)).filter(Boolean);
}

/** Makes the requests below a store's `api/`. They fail with a `SourceError`, or with the signal's reason. */
export class StoreClient {
  readonly name: string;
  /** Completes "This server reads …". */
  readonly description: string;

  constructor(readonly address: SourceAddress) {
    this.name = nameOfKind(address.kind);
    this.description = `the ${this.name} at ${address.url.slice(0, -1)}`;
  }

  url(path: string, parameters: Parameters = {}): URL {
    const url = new URL(`api/${path}`, this.address.url);
    // Not URLSearchParams, whose + for a space some proxies pass on as a plus.
    url.search = Object.entries(parameters)
      .flatMap(([name, values]) => [values].flat().map((value) => [name, value] as const))
      .flatMap(([name, value = '']) => (value === '' ? [] : `${name}=${encodeURIComponent(value)}`))
      .join('&');
    return url;
  }

  /** For replies that hold no spans. */
  async json(path: string, parameters: Parameters = {}, options: RequestOptions = {}, method = 'GET'): Promise<Json> {
    const [url, decoder] = [this.url(path, parameters), new TextDecoder()];
    let text = '';
    for await (const chunk of this.receive(url, options, method)) text += decoder.decode(chunk, { stream: true });
    const json = parseOrUndefined(text);
    if (json !== undefined) return json;
    if (looksLikeHtml(text)) throw htmlInstead(this.name, url);
    throw /^\s*([[{]|$)/.test(text) ? cutShort() : malformed(this.name, url, 'is not JSON');
  }

  async object(path: string, parameters?: Parameters, options?: RequestOptions): Promise<JsonObject> {
    const reply = await this.json(path, parameters, options);
    if (!isObject(reply)) throw malformed(this.name, this.url(path), 'is not a JSON object');
    return reply;
  }

  /** Reads the spans as they arrive. */
  async traces(path: string, parameters: Parameters, options: RequestOptions = {}): Promise<TraceInput> {
    const url = this.url(path, parameters);
    const chunks = this.receive(url, options, 'GET');
    let start = '';
    async function* notingStart(): AsyncGenerator<Uint8Array> {
      for await (const chunk of chunks) {
        if (start.length < START_BYTES) start += String.fromCharCode(...chunk.subarray(0, START_BYTES));
        yield chunk;
      }
    }
    try {
      const input = await readTraces(notingStart());
      return { ...input, notices: input.notices.map((notice) => `The reply ${notice}`) };
    } catch (error) {
      if (!(error instanceof FormatError)) throw error;
      // An empty list is in no format in particular.
      if (/^\[\s*\]\s*$/.test(start)) return { parts: [], notices: [], serverErrors: [] };
      if (error.reason === 'html') throw htmlInstead(this.name, url);
      if (error.reason === 'too-large') throw new SourceError('malformed', `The reply ${error.message}`);
      if (error.reason === 'cut-short' || error.reason === 'empty') throw cutShort();
      throw malformed(this.name, url, error.message);
    }
  }

  private errorIn(url: URL, status: number, body: string): SourceError {
    // Jaeger labels its JSON errors as plain text, so the body decides.
    const json = parseOrUndefined(body);
    const said = errorMessagesIn(json).join('; ');
    // `spoor serve` has already put the failure of the store behind it in words.
    const { spoorReason } = asObject(json);
    if (typeof spoorReason === 'string') return new SourceError(spoorReason as SourceErrorReason, said);
    if (status >= 300 && status < 400) return redirected(url, status);
    if (status === 404 && !said) return (looksLikeHtml(body) ? htmlInstead : noSuchRoute)(this.name, url);
    if (status >= 502 && status <= 504 && !said) return unreachable(this.name, url, status);
    return refusal(this.name, status, (said || (looksLikeHtml(body) ? '' : body.trim())).slice(0, MAX_QUOTE_LENGTH));
  }

  private async *receive(url: URL, options: RequestOptions, method: string): AsyncGenerator<Uint8Array> {
    const { signal, pace } = options;
    const failAs = (error: SourceError) => (): never => {
      signal?.throwIfAborted();
      throw error;
    };
    const headers = { ...options.headers, ...this.address.headers };
    // `fetch` would carry our credentials along to wherever a redirect leads.
    const redirect = Object.keys(this.address.headers ?? {}).length > 0 ? 'manual' : 'follow';
    const response = await fetch(url, { method, signal, headers, redirect }).catch(failAs(unreachable(this.name, url)));
    if (!response.ok) {
      const reply = { status: response.status, body: await response.text().catch(() => '') };
      const { reason, message } = this.errorIn(url, reply.status, reply.body);
      failAs(new SourceError(reason, message, reply))();
    }
    if (!response.body) return;

    // The length of a compressed reply is not that of the bytes we see.
    const total = response.headers.has('content-encoding') ? 0 : Number(response.headers.get('content-length'));
    const chunks = chunksOf(response.body);
    const failAsCutShort = failAs(cutShort());
    let received = 0;
    try {
      for (;;) {
        const next = await chunks.next().catch(failAsCutShort);
        if (next.done) return;
        received += next.value.length;
        await pace?.(received, total || null);
        signal?.throwIfAborted();
        yield next.value;
      }
    } finally {
      await chunks.return(undefined);
    }
  }
}
