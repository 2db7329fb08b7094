// Jaeger's generations, and the other stores with its API, each lack some routes and say so in their own way.
import { asList, asText, isObject, type Json, type JsonObject } from '../../formats/json/values';
import { hasReason, isRouteMissing, noSuchRoute, replyOf } from '../errors';
import { errorMessagesIn, parseOrUndefined, type Parameters, type StoreClient } from '../http';
import { listed } from '../replies';
import type { Listed, RequestOptions } from '../source';

/**
 * For a request that is known to be well-formed. Jaeger puts its refusals in an envelope, so a 400 without one is some
 * other server's way to say that it has no such route.
 */
export function mayLackRoute(error: unknown): boolean {
  const reply = replyOf(error);
  return isRouteMissing(error) || (reply?.status === 400 && errorMessagesIn(parseOrUndefined(reply.body)).length === 0);
}

/** Tries routes that answer the same question until one is there, and starts with that one the next time. */
export function routeChooser(): <T>(...routes: (() => Promise<T>)[]) => Promise<T> {
  let known: number | undefined;
  return async (...routes) => {
    const errors: unknown[] = [];
    for (const at of new Set([known ?? 0, ...routes.keys()])) {
      try {
        const answer = await routes[at]();
        known = at;
        return answer;
      } catch (error) {
        if (!mayLackRoute(error)) throw error;
        errors[at] = error;
      }
    }
    throw errors.at(known ?? -1);
  };
}

/** The list under `key`, which may be null or left out if it is empty. Only `spoor serve` adds notices. */
export function listIn(store: string, reply: JsonObject, key: string): Listed<Json> {
  return listed(store, asList(reply[key]), errorMessagesIn(reply), asList(reply.notices).map(asText));
}

export async function requestList(
  client: StoreClient,
  [path, key]: [path: string, key: string],
  parameters: Parameters,
  options?: RequestOptions,
): Promise<Listed<Json>> {
  const reply = await client.object(path, parameters, options);
  // Some stores answer any route with an empty classic envelope.
  if (key !== 'data' && 'data' in reply) throw noSuchRoute(client.name, client.url(path));
  return listIn(client.name, reply, key);
}

/** Whether it has `v3/trace-summaries`, as from v2.19. The route refuses a request without parameters. */
export async function hasSummaries(client: StoreClient, options?: RequestOptions): Promise<boolean> {
  try {
    const reply = await client.json('v3/trace-summaries', {}, { ...options, pace: undefined });
    return isObject(reply) && !('data' in reply);
  } catch (error) {
    if (mayLackRoute(error) || hasReason(error, 'not-found')) return false;
    if (hasReason(error, 'bad-request')) return true;
    throw error;
  }
}
