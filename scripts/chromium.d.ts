/** Looks at `CHROMIUM`, then `PATH`, the usual places and Playwright's download. */
export function findChromium(options?: { wholeBrowser?: boolean }): string | undefined;

export function findOrInstallChromium(): Promise<string>;
