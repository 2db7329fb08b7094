import { test as base, type BrowserContext } from '@playwright/test';

/**
 * Holds half of React's scheduled work back by up to `maxMs`, as a busy machine now and then does. A race between
 * input and a render or an effect then fails often instead of seldom.
 */
async function delayRenders(context: BrowserContext, maxMs: number): Promise<void> {
  await context.addInitScript((most) => {
    const { postMessage } = MessagePort.prototype;
    // Taken now, before a test replaces the clock.
    const later = setTimeout.bind(window);
    MessagePort.prototype.postMessage = function (message, ...rest) {
      const send = () => postMessage.call(this, message, ...rest);
      // React's scheduler wakes itself with an empty message.
      if (message === null && Math.random() < 0.5) later(send, Math.random() * most);
      else send();
    };
  }, maxMs);
}

export const test = base.extend({
  context: async ({ context }, use) => {
    if (process.env.LATE_RENDERS_MS) await delayRenders(context, Number(process.env.LATE_RENDERS_MS));
    await use(context);
  },
});
