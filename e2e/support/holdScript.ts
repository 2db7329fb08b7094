import type { BrowserContext } from '@playwright/test';

/** Holds back the lazily loaded script of this name until the result is called, which makes a wait last. */
export async function holdScript(context: BrowserContext, name: string): Promise<() => void> {
  let release = (): void => undefined;
  const released = new Promise<void>((resolve) => (release = resolve));
  await context.route(`**/static/${name}-*.js`, (route) => released.then(() => route.continue()));
  return release;
}
