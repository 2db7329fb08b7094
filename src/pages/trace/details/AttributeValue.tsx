import { ChevronDown, ExternalLink } from 'lucide-react';
import { useMemo, useState, type ReactElement } from 'react';
import type { Link } from '../../../config/links';
import { useNewPageTarget } from '../../../store/useConfig';
import { attributeText, type Attribute } from '../../../trace/span';
import { plural } from '../../../trace/wording';
import { languageOf } from '../../../ui/code/language';
import { isJsonText, JsonView } from '../../../ui/json/JsonView';
import { lazyComponent } from '../../../ui/lazyComponent';
import { MenuButton } from '../../../ui/MenuButton';
import { DottedName } from './DottedName';

const FIRST_CHARACTERS = 3000;
/** Enough for most stack traces, since Python's name the failure at their end. */
const FIRST_CODE_CHARACTERS = 12_000;

/** Laying out megabytes of text at once would freeze the page, so a long value opens in steps. */
const MAX_CHARACTERS_PER_STEP = 100_000;

const CodeView = lazyComponent(
  () => import('../../../ui/code/CodeView'),
  ({ text }) => text,
);

function LongText({ text, attribute }: { text: string; attribute: Attribute }): ReactElement {
  const language = languageOf(attribute.key, text.slice(0, FIRST_CHARACTERS));
  const [limit, setLimit] = useState(language ? FIRST_CODE_CHARACTERS : FIRST_CHARACTERS);
  const isJson = useMemo(() => text.length <= limit && isJsonText(text), [text, limit]);
  if (isJson) return <JsonView text={text} />;
  const shown = text.length <= limit ? text : text.slice(0, limit).replace(/[\ud800-\udbff]$/, '');
  return (
    <>
      {language ? (
        <CodeView text={shown} language={language} />
      ) : (
        <span className={`value-${attribute.type}`}>
          {attribute.type === 'string' && !/\s/.test(shown) ? <DottedName text={shown} /> : shown}
        </span>
      )}
      {shown !== text && (
        <button className="link show-more" onClick={() => setLimit(limit + MAX_CHARACTERS_PER_STEP)}>
          Show more ({plural(text.length - shown.length, 'character')} left)
        </button>
      )}
    </>
  );
}

export function AttributeValue({ attribute, links }: { attribute: Attribute; links: Link[] }): ReactElement {
  const target = useNewPageTarget();
  const text = attributeText(attribute.value);
  const linkText = text.length > FIRST_CHARACTERS ? `${text.slice(0, FIRST_CHARACTERS)}…` : text;
  if (links.length === 1) {
    return (
      <a href={links[0].url} title={links[0].text} target={target} rel="noopener noreferrer">
        {linkText}
        <ExternalLink />
      </a>
    );
  }
  if (links.length > 1) {
    return (
      <MenuButton className="link" items={() => links.map((link) => ({ label: link.text, href: link.url, target }))}>
        {linkText}
        <ExternalLink />
        <ChevronDown />
      </MenuButton>
    );
  }
  if (attribute.value === null) return <span className="muted">null</span>;
  return <LongText text={text} attribute={attribute} />;
}
