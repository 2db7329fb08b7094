const MAX_WAIT_MS = 150;

/** Safari has no idle callbacks. */
const whenIdle = (run: () => void): unknown =>
  'requestIdleCallback' in globalThis ? requestIdleCallback(run, { timeout: MAX_WAIT_MS }) : setTimeout(run);

/** `load`, put off until what is being rendered is on screen. In a hidden tab, that is when the tab is shown. */
export function afterPaint<Loaded>(load: () => Promise<Loaded>): () => Promise<Loaded> {
  return () => new Promise<void>((resolve) => requestAnimationFrame(() => whenIdle(resolve))).then(load);
}
