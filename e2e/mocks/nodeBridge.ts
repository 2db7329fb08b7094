import { getResponse, type RequestHandler } from 'msw';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { buffer } from 'node:stream/consumers';

async function toRequest(incoming: IncomingMessage): Promise<Request> {
  const { method = 'GET', url = '/' } = incoming;
  const headers = Object.entries(incoming.headers).map(([name, value]): [string, string] => [name, String(value)]);
  const body = method === 'GET' || method === 'HEAD' ? undefined : new Uint8Array(await buffer(incoming));
  return new Request(`http://${incoming.headers.host}${url}`, { method, headers, body });
}

/** Answers a real HTTP request from msw handlers, faults included. False if none of them took it. */
export async function answerFrom(
  handlers: RequestHandler[],
  incoming: IncomingMessage,
  outgoing: ServerResponse,
): Promise<boolean> {
  const response = await getResponse(handlers, await toRequest(incoming));
  if (!response) return false;
  try {
    if (response.type === 'error') throw new Error('The handler dropped the connection');
    outgoing.writeHead(response.status, Object.fromEntries(response.headers));
    // Each chunk is on its way before the next is read, so that a reply that breaks has begun.
    for await (const chunk of response.body ?? []) {
      await new Promise<void>((resolve, reject) =>
        outgoing.write(chunk, (error) => (error ? reject(error) : resolve())),
      );
    }
    outgoing.end();
  } catch {
    outgoing.destroy();
  }
  return true;
}
