import { expect, type Page } from '@playwright/test';
import { startAppServer, type AppOptions, type AppServer } from './appServer';
import { test as base } from './lateRenders';

export { expect };

/** The production build with a mock Jaeger behind it. */
export class App {
  private server?: AppServer;
  /** Every origin that this test has served. */
  readonly origins = new Set<string>();
  /** Patterns of page and console errors that this test provokes on purpose. */
  readonly expectedErrors: RegExp[] = [/^Failed to load resource/];

  constructor(private readonly page: Page) {}

  /** With the prefix, and a slash at its end. */
  get url(): string {
    return this.running.url;
  }

  get requests(): AppServer['requests'] {
    return this.running.requests;
  }

  /** The requests below `api/` so far, such as `GET traces/abc`, without their queries. */
  get apiCalls(): string[] {
    return this.requests.flatMap(({ method, url }) => {
      const route = /\/api\/(.*)/.exec(url.pathname)?.[1];
      return route === undefined ? [] : [`${method} ${route}`];
    });
  }

  private get running(): AppServer {
    if (!this.server) throw new Error('Call app.start() first.');
    return this.server;
  }

  async start(options: AppOptions = {}): Promise<void> {
    await this.stop();
    this.server = await startAppServer(options);
    this.origins.add(new URL(this.url).origin);
  }

  /** `path` is below the prefix. Starts with the defaults if nothing has been started. */
  async goto(path: string): Promise<void> {
    if (!this.server) await this.start();
    await this.page.goto(this.url + path.replace(/^\//, ''));
  }

  async stop(): Promise<void> {
    await this.server?.close();
    this.server = undefined;
  }
}

/** A test that uses `app` also fails on a page error, a console error, or a request to another origin. */
export const test = base.extend<{ app: App }>({
  app: async ({ page, context }, use) => {
    const app = new App(page);
    const errors: string[] = [];
    const foreignRequests: string[] = [];
    context.on('weberror', (error) => errors.push(error.error().stack ?? error.error().message));
    context.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    await context.route(
      ({ protocol, origin }) => /^https?:$/.test(protocol) && !app.origins.has(origin),
      (route) => {
        foreignRequests.push(route.request().url());
        return route.abort();
      },
    );
    await use(app);
    const unexpected = errors.filter((error) => !app.expectedErrors.some((pattern) => pattern.test(error)));
    await app.stop();
    expect(unexpected, 'errors in the page').toEqual([]);
    expect(foreignRequests, 'requests to other origins').toEqual([]);
  },
});
