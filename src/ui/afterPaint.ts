/** `load`, put off until what is being rendered is on screen. In a hidden tab, that is when the tab is shown. */
export function afterPaint<Loaded>(load: () => Promise<Loaded>): () => Promise<Loaded> {
  return () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve))).then(load);
}
