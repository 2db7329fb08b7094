import { useMemo, useState, type ReactElement } from 'react';
import { pairAttributes, type AttributePair } from '../../analysis/compare/differingAttributes';
import { useTerms } from '../../store/useConfig';
import { attributeText, eventName, stringAttribute, type Attribute, type Span } from '../../trace/span';
import { CopyButton } from '../../ui/CopyButton';
import { AttributeValue } from '../trace/details/AttributeValue';
import { Section, usePaged } from '../trace/details/Section';
import { letterOf, SIDES, type Side } from './address';
import { excerptOf } from './difference';
import { SideMark } from './SideMark';

function Value({ attribute, other }: { attribute: Attribute; other: Attribute | null }): ReactElement {
  const [inFull, setInFull] = useState(false);
  const text = attributeText(attribute.value);
  const excerpt = useMemo(() => excerptOf(text, attributeText(other?.value ?? null)), [text, other]);
  if (inFull || !(other || excerpt.isCut)) return <AttributeValue attribute={attribute} links={[]} />;
  return (
    <>
      {excerpt.before}
      {other ? <mark>{excerpt.differing}</mark> : excerpt.differing}
      {excerpt.after}
      {excerpt.isCut && (
        <button className="link show-more" onClick={() => setInFull(true)}>
          Show in full
        </button>
      )}
    </>
  );
}

/** With one side, a plain list. */
function PairTable({ pairs, sides }: { pairs: AttributePair[]; sides: readonly Side[] }): ReactElement {
  const [shown, more] = usePaged(pairs);
  const isPair = sides.length > 1;
  return (
    <>
      <table className="attribute-pairs">
        <colgroup>
          <col width="26%" />
        </colgroup>
        <thead className={isPair ? undefined : 'visually-hidden'}>
          <tr>
            <th className="muted">Key</th>
            {sides.map((side) => (
              <th key={side}>{isPair ? <SideMark side={side} /> : 'Value'}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {shown.map((pair, at) => (
            <tr key={at}>
              <th scope="row">{pair.key}</th>
              {sides.map((side) => {
                const attribute = pair[side];
                return (
                  <td key={side}>
                    {attribute ? (
                      <>
                        <Value attribute={attribute} other={isPair ? pair[side === 'a' ? 'b' : 'a'] : null} />
                        <span className="attribute-actions">
                          <CopyButton
                            label={`Copy ${pair.key} of ${letterOf(side)}`}
                            text={() => attributeText(attribute.value)}
                          />
                        </span>
                      </>
                    ) : (
                      <i className="muted">not set</i>
                    )}
                  </td>
                );
              })}
            </tr>
          ))}
        </tbody>
      </table>
      {more}
    </>
  );
}

/** Events as attributes: how many there are of each name, and their fields under that name. */
function eventAttributes({ events }: Span): Attribute[] {
  const counts = new Map<string, number>();
  const fields = events.flatMap((event) => {
    const name = eventName(event);
    counts.set(name, (counts.get(name) ?? 0) + 1);
    return event.attributes.flatMap((field) =>
      field.key === 'event' ? [] : { ...field, key: `${name}: ${field.key}` },
    );
  });
  return [...Array.from(counts, ([name, count]) => stringAttribute(name, `×${count}`)), ...fields];
}

const PARTS = {
  attributes: (span: Span) => span.attributes,
  resource: (span: Span) => span.resource,
  events: eventAttributes,
};

/** What differs between two spans, and then what does not. A span without a partner is listed whole. */
export function AttributeChanges({ a, b }: Record<Side, Span | undefined>): ReactElement {
  const terms = useTerms();
  const parts = useMemo(
    () =>
      (['attributes', 'resource', 'events'] as const).map((part) => ({
        name: terms[part],
        ...pairAttributes(a ? PARTS[part](a) : [], b ? PARTS[part](b) : []),
      })),
    [a, b, terms],
  );
  const sides = SIDES.filter((side) => ({ a, b })[side]);
  const same = parts.flatMap((part) => part.same);
  return (
    <>
      {parts.every(({ differing }) => differing.length === 0) && (
        <p className="muted">{a && b ? 'Their attributes do not differ.' : 'It has no attributes.'}</p>
      )}
      {parts.map(({ name, differing }) => (
        <Section key={name} title={a && b ? `Differing ${name.toLowerCase()}` : name} count={differing.length}>
          <PairTable pairs={differing} sides={sides} />
        </Section>
      ))}
      <Section title="The same in both" count={same.length}>
        <PairTable pairs={same} sides={['b']} />
      </Section>
    </>
  );
}
