/** What is used here of remark's tree. */
interface MarkdownNode {
  type: string;
  value?: string;
  children?: MarkdownNode[];
  position?: Record<'start' | 'end', { offset?: number }>;
}

/** Formatting that nests deeper is surely unintended, and each level is a recursive call when it is rendered. */
const MAX_DEPTH = 40;

/** Stars and underscores that Markdown takes for emphasis in `2*3*4`, `__init__.py`, `count(*)` or a glob. */
function isLiteral(source: string, from: number, to: number, width: number): boolean {
  const inner = source.slice(from + width, to - width);
  if (source[from] === '_') return /^\w+$/.test(inner) || /[\w/.]/.test(source[from - 1] ?? '');
  return (
    /[a-z\d)\]/]/i.test(source[from - 1] ?? '') || /[a-z\d(]/i.test(source[to] ?? '') || /^[)/,]|[(/]$/.test(inner)
  );
}

function restore(node: MarkdownNode, source: string, depth: number): MarkdownNode[] {
  if (!node.children) return [node];
  const [from, to] = [node.position?.start.offset ?? 0, node.position?.end.offset ?? 0];
  if (depth > MAX_DEPTH && node.position) return [{ type: 'text', value: source.slice(from, to) }];
  node.children = node.children.flatMap((child) => restore(child, source, depth + 1));
  if (node.type !== 'emphasis' && node.type !== 'strong') return [node];
  const width = node.type === 'strong' ? 2 : 1;
  if (!isLiteral(source, from, to, width)) return [node];
  const mark = { type: 'text', value: source.slice(from, from + width) };
  return [mark, ...node.children, mark];
}

/** A remark plugin that puts back the marks that are part of what was said. */
export const literalMarks =
  () =>
  (tree: MarkdownNode, file: { toString: () => string }): void =>
    void restore(tree, file.toString(), 0);
