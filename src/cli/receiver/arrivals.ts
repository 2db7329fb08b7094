import type { LiveStore } from './store/liveStore';

/** Additions within this time make one event. */
const GATHER_MS = 200;

/**
 * Server-sent events that tell a page when to look again: the number of spans and logs held of one trace, or without an ID the
 * store's revision. The first is sent at once, and nothing after it until the number changes.
 */
export function arrivalEvents(store: LiveStore, traceId: string | undefined): Response {
  let sent: number | undefined;
  let timer: NodeJS.Timeout | undefined;
  let send: () => void;
  const onAdded = (): void => void (timer ??= setTimeout(send, GATHER_MS));
  const body = new ReadableStream<Uint8Array>({
    start(controller) {
      send = () => {
        timer = undefined;
        const number = traceId === undefined ? store.revision : store.itemCount(traceId);
        if (number !== sent) controller.enqueue(Buffer.from(`data: ${(sent = number)}\n\n`));
      };
      send();
      store.on('added', onAdded);
    },
    cancel() {
      clearTimeout(timer);
      store.off('added', onAdded);
    },
  });
  return new Response(body, { headers: { 'content-type': 'text/event-stream', 'cache-control': 'no-store' } });
}
