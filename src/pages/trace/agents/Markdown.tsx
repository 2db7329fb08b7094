import { ImageOff } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import ReactMarkdown, { type Components, type Options } from 'react-markdown';
import remarkGfm from 'remark-gfm';
import { useNewPageTarget } from '../../../store/useConfig';
import { isSafeUrl } from '../../../trace/safeUrl';
import { literalMarks } from './literalMarks';
import './markdown.css';

/** Models indent freely, and use tags such as `<context>` as plain words. */
function withoutHtmlOrIndentedCode(this: { data: () => object }): void {
  const data: { micromarkExtensions?: unknown[] } = this.data();
  (data.micromarkExtensions ??= []).push({ disable: { null: ['codeIndented', 'htmlFlow', 'htmlText'] } });
}

const PLUGINS: Options['remarkPlugins'] = [
  [remarkGfm, { singleTilde: false }],
  withoutHtmlOrIndentedCode,
  literalMarks,
];

function SafeLink({ href, children }: { href?: string; children?: ReactNode }): ReactNode {
  const target = useNewPageTarget();
  if (!href || href.startsWith('#')) return children;
  return (
    <a href={href} title={href} target={target} rel="noopener noreferrer">
      {children}
    </a>
  );
}

/** A text's headings stay out of the page's outline. */
const heading =
  (size: string) =>
  ({ children }: { children?: ReactNode }): ReactElement => <p className={`md-heading ${size}`}>{children}</p>;

const COMPONENTS: Components = {
  a: SafeLink,
  // Loading an image would tell its host who is reading the trace.
  img: ({ src, alt }) => (
    <SafeLink href={src}>
      <ImageOff role="img" aria-label="Image, not loaded:" /> {alt || src}
    </SafeLink>
  ),
  input: ({ checked }) => (checked ? '☑' : '☐'),
  table: ({ children }) => (
    <div className="md-table" tabIndex={0}>
      <table>{children}</table>
    </div>
  ),
  ...{ h1: heading('large'), h2: heading('large'), h3: heading(''), h4: heading(''), h5: heading(''), h6: heading('') },
};

const safeOrNone = (url: string): string => (isSafeUrl(url) ? url : '');

export default function Markdown({ text }: { text: string }): ReactElement {
  return (
    <div className="markdown">
      <ReactMarkdown remarkPlugins={PLUGINS} components={COMPONENTS} urlTransform={safeOrNone}>
        {text}
      </ReactMarkdown>
    </div>
  );
}
