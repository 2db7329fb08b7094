/** What systems and tools leave in folders and archives: macOS's metadata, Windows's previews, repositories, packages. */
const CLUTTER = /(^|[/\\])(__MACOSX|\._[^/\\]*|\.DS_Store|Thumbs\.db|desktop\.ini|\.git|node_modules)([/\\]|$)/;

export const isClutter = (path: string): boolean => CLUTTER.test(path);

/** In a folder, hidden entries are passed over too, as a shell's `*` does. */
export const isSkippedInFolder = (name: string): boolean => name.startsWith('.') || isClutter(name);
