/** A call that cannot be answered. The message says what to do instead. */
export class ToolError extends Error {}
