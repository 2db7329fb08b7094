import type { Readable } from 'node:stream';
import { gunzipSync, inflateSync } from 'node:zlib';
import { plural } from '../../trace/wording';
import { ApiError } from '../api/replies';
import { isSystemError, reasonOf } from '../errors';
import { cameViaUs } from '../net/upstream';
import type { Batch, Rejection } from './otlp/batch';
import type { Relay } from './relay';
import { MEGABYTE } from './store/boundedStore';
import type { Keeper } from './store/keeper';

/** A request that carries spans, over any protocol. */
export interface Delivery {
  body: Readable;
  /** What the sender says that the body takes, if it does. */
  statedBytes?: number;
  via?: string;
  /** The message in the body, and its compression. */
  unwrap(body: Buffer): { message: Buffer; encoding?: string };
  /** Completes "The body is not valid …". */
  format: string;
  decode(message: Buffer): Batch | Promise<Batch>;
}

export interface IntakeOptions {
  keeper: Keeper;
  relay?: Relay;
  mostBodyBytes: number;
  report: (message: string) => void;
}

/** Of the largest size. Past this much in requests under way, senders are asked to wait. */
const MOST_BODIES_AT_ONCE = 4;

/** A sender that is refused tries again and again. */
const REPORT_INTERVAL_MS = 30_000;

const INFLATERS = new Map([
  ['gzip', gunzipSync],
  ['deflate', inflateSync],
]);

/** What all the protocols share: the limits, keeping the spans, and relaying them. */
export class Intake {
  private bytesUnderWay = 0;
  private readonly lastReported = new Map<number, number>();

  constructor(private readonly options: IntakeOptions) {}

  /** Resolves once the spans are kept and relayed. Fails with an `ApiError`, of which only a 503 is worth a retry. */
  async accept(delivery: Delivery): Promise<Rejection> {
    const { keeper, relay, mostBodyBytes } = this.options;
    let claimed = 0;
    const claim = (bytes: number): void => {
      claimed += bytes;
      this.bytesUnderWay += bytes;
      if (this.bytesUnderWay <= mostBodyBytes * MOST_BODIES_AT_ONCE) return;
      throw new ApiError(503, 'Too many spans are on their way in. Try again shortly.');
    };
    try {
      if (cameViaUs(delivery.via)) throw new ApiError(508, 'The --forward URL leads back to this receiver.');
      const { spans, rejected } = await this.read(delivery, claim);
      await keeper.keep(spans);
      // Also the spans that were held already: their first relay may have been the one that failed.
      const upstream = await relay?.send(spans, delivery.via);
      const count = rejected.count + (upstream?.count ?? 0);
      const reason = [rejected.reason, upstream?.reason && `The collector said: ${upstream.reason}`]
        .filter(Boolean)
        .join(' ');
      if (count > 0) this.report(200, `rejected ${plural(count, 'span')} of a request. ${reason}`);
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

  private report(status: number, message: string): void {
    const now = performance.now();
    if (now - (this.lastReported.get(status) ?? -Infinity) < REPORT_INTERVAL_MS) return;
    this.lastReported.set(status, now);
    this.options.report(message.slice(0, 600));
  }

  private async read(delivery: Delivery, claim: (bytes: number) => void): Promise<Batch> {
    if ((delivery.statedBytes ?? 0) > this.options.mostBodyBytes) throw this.tooLarge('');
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
  private receive(body: Readable, claim: (bytes: number) => void): Promise<Buffer> {
    return new Promise((resolve, reject) => {
      const chunks: Buffer[] = [];
      let length = 0;
      const take = (chunk: Buffer): void => {
        try {
          if ((length += chunk.length) > this.options.mostBodyBytes) throw this.tooLarge('');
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
  private inflate(message: Buffer, encoding: string): Buffer {
    if (encoding === 'identity') return message;
    const inflate = INFLATERS.get(encoding);
    if (!inflate) throw new ApiError(415, `The compression ${encoding} is not supported. Use gzip, or none.`);
    try {
      return inflate(message, { maxOutputLength: this.options.mostBodyBytes });
    } catch (error) {
      if (isSystemError(error) && error.code === 'ERR_BUFFER_TOO_LARGE') throw this.tooLarge(' once decompressed');
      throw new ApiError(400, `The body is not valid ${encoding}: ${(error as Error).message}.`);
    }
  }

  private tooLarge(when: string): ApiError {
    const limit = `${this.options.mostBodyBytes / MEGABYTE} MB`;
    return new ApiError(413, `The body is larger than ${limit}${when}. Send smaller batches, or raise --max-body.`);
  }
}
