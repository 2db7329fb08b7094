import type { Readable } from 'node:stream';
import { gunzipSync, inflateSync } from 'node:zlib';
import { plural } from '../../trace/wording';
import { ApiError } from '../api/replies';
import { isSystemError, reasonOf } from '../errors';
import { cameViaUs } from '../net/upstream';
import type { Batch, Rejection } from './otlp/batch';
import type { Payload } from './otlp/encodings';
import type { Signal } from './otlp/signals';
import type { Relay } from './relay';
import { MEGABYTE } from './store/boundedStore';
import type { StoreWriter } from './store/storeWriter';

type Bytes = Buffer<ArrayBuffer>;

/** A request that carries spans, logs or metrics, over any protocol. */
export interface Delivery {
  signal: Signal;
  body: Readable;
  /** What the sender says that the body takes, if it does. */
  statedBytes?: number;
  via?: string;
  /** The message in the body, and its compression. */
  unwrap(body: Bytes): { message: Bytes; encoding?: string };
  /** Completes "The body is not valid …". */
  format: string;
  decode(message: Bytes): Batch | Payload | Promise<Batch>;
}

interface IntakeOptions {
  writer: StoreWriter;
  relay?: Relay;
  maxBodyBytes: number;
  report: (message: string) => void;
  sayOnce: (message: string) => void;
}

/** Counted in bodies of the largest size. Past this much in requests under way, senders are asked to wait. */
const MAX_BODIES_AT_ONCE = 4;

/** Refusals are reported at most this often, since a sender that is refused tries again and again. */
const REPORT_INTERVAL_MS = 30_000;

const INFLATERS = new Map([
  ['gzip', gunzipSync],
  ['deflate', inflateSync],
]);

/** What all the protocols share: the limits, keeping what arrives, and relaying it. */
export class Intake {
  private bytesUnderWay = 0;
  private readonly lastReported = new Map<number, number>();

  constructor(private readonly options: IntakeOptions) {}

  /** Resolves once what it carries is kept and relayed. Fails with an `ApiError`. */
  async accept(delivery: Delivery): Promise<Rejection> {
    const { relay, maxBodyBytes } = this.options;
    const { signal, via } = delivery;
    let claimed = 0;
    const claim = (bytes: number): void => {
      claimed += bytes;
      this.bytesUnderWay += bytes;
      if (this.bytesUnderWay <= maxBodyBytes * MAX_BODIES_AT_ONCE) return;
      throw new ApiError(503, 'Too many requests are on their way in. Try again shortly.');
    };
    try {
      if (cameViaUs(via)) throw new ApiError(508, 'The --forward URL leads back to this receiver.');
      const content = await this.read(delivery, claim);
      const rejected = await this.keep(signal, content);
      // Also the items that were held already: their first relay may have been the one that failed.
      const upstream = await relay?.send(signal, content, via);
      const count = rejected.count + (upstream?.count ?? 0);
      const reason = [rejected.reason, upstream?.reason && `The collector said: ${upstream.reason}`]
        .filter(Boolean)
        .join(' ');
      if (count > 0) this.report(200, `rejected ${plural(count, signal.itemName)} of a request. ${reason}`);
      return { count, reason };
    } catch (error) {
      throw this.refuse(error instanceof ApiError ? error : new ApiError(500, reasonOf(error)));
    } finally {
      this.bytesUnderWay -= claimed;
    }
  }

  /** Tells the user too, since most senders keep their failures to themselves. */
  refuse(error: ApiError): ApiError {
    this.report(error.status, `refused a request (${error.status}). ${error.message}`);
    return error;
  }

  private async keep(signal: Signal, content: Batch | Payload): Promise<Rejection> {
    if (!('items' in content)) {
      this.sayNotKept(signal.name);
      return { count: 0, reason: '' };
    }
    const items = content.items.filter(({ traceId }) => traceId !== '');
    if (items.length < content.items.length) this.sayNotKept('logs without a trace ID');
    await this.options.writer.write({ ...content, items });
    return content.rejected;
  }

  private sayNotKept(what: string): void {
    const fate = this.options.relay ? 'only forwarded' : 'accepted and dropped; --forward URL would relay them';
    this.options.sayOnce(`Spoor does not show ${what}, so they are ${fate}`);
  }

  private report(status: number, message: string): void {
    const now = performance.now();
    if (now - (this.lastReported.get(status) ?? -Infinity) < REPORT_INTERVAL_MS) return;
    this.lastReported.set(status, now);
    this.options.report(message.slice(0, 600));
  }

  private async read(delivery: Delivery, claim: (bytes: number) => void): Promise<Batch | Payload> {
    if ((delivery.statedBytes ?? 0) > this.options.maxBodyBytes) throw this.tooLarge('');
    const { message, encoding } = delivery.unwrap(await this.receive(delivery.body, claim));
    const inflated = this.inflate(message, encoding?.trim().toLowerCase() || 'identity');
    if (inflated !== message) claim(inflated.length);
    try {
      return await delivery.decode(inflated);
    } catch (error) {
      if (error instanceof ApiError) throw error;
      throw new ApiError(400, `The body is not valid ${delivery.format}: ${reasonOf(error).slice(0, 300)}.`);
    }
  }

  /** Once it is refused, the rest of a body is read and dropped, or the sender would miss the reply. */
  private receive(body: Readable, claim: (bytes: number) => void): Promise<Bytes> {
    return new Promise((resolve, reject) => {
      const chunks: Buffer[] = [];
      let length = 0;
      const take = (chunk: Buffer): void => {
        try {
          if ((length += chunk.length) > this.options.maxBodyBytes) throw this.tooLarge('');
          claim(chunk.length);
          chunks.push(chunk);
        } catch (error) {
          fail(error);
        }
      };
      const fail = (error: unknown): void => {
        body.off('data', take).resume();
        chunks.length = 0;
        reject(error);
      };
      const brokeOff = (): void => fail(new ApiError(400, 'The sender left before the end of its request.'));
      body.on('data', take).on('error', brokeOff).on('close', brokeOff);
      body.on('end', () => resolve(Buffer.concat(chunks.splice(0))));
    });
  }

  /** In one step, so that however many arrive at once, only one is inflated and not yet counted. */
  private inflate(message: Bytes, encoding: string): Bytes {
    if (encoding === 'identity') return message;
    const inflate = INFLATERS.get(encoding);
    if (!inflate) throw new ApiError(415, `The compression ${encoding} is not supported. Use gzip, or none.`);
    try {
      return inflate(message, { maxOutputLength: this.options.maxBodyBytes });
    } catch (error) {
      if (isSystemError(error) && error.code === 'ERR_BUFFER_TOO_LARGE') throw this.tooLarge(' once decompressed');
      throw new ApiError(400, `The body is not valid ${encoding}: ${(error as Error).message}.`);
    }
  }

  private tooLarge(when: string): ApiError {
    const limit = `${this.options.maxBodyBytes / MEGABYTE} MB`;
    return new ApiError(413, `The body is larger than ${limit}${when}. Send smaller batches, or raise --max-body.`);
  }
}
