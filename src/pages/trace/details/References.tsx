import type { ReactElement } from 'react';
import { Link } from 'react-router';
import { traceUrl } from '../../../store/pageUrls';
import { sameTrace } from '../../../trace/ids';
import { attributeText, type Span, type SpanReference } from '../../../trace/span';
import { labelOf } from '../../../trace/table';
import { useTraceView } from '../context';
import { usePaged } from './Section';

const OUTGOING = { 'child-of': 'Child of', 'follows-from': 'Follows from' };
const INCOMING = { 'child-of': 'Parent of', 'follows-from': 'Followed by' };

function Target({ reference: { index, traceId, spanId } }: { reference: SpanReference }): ReactElement {
  const { trace, showSpan } = useTraceView();
  if (index !== null) {
    return (
      <button className="link" title={spanId} onClick={() => showSpan(index)}>
        {labelOf(trace.table, index)}
      </button>
    );
  }
  if (sameTrace(traceId, trace.table.traceId)) return <span>{spanId}, which is not in this trace</span>;
  return (
    <Link to={traceUrl(traceId, { span: spanId })}>
      {spanId} in trace {traceId}
    </Link>
  );
}

export function References({ span }: { span: Span }): ReactElement {
  const [shown, more] = usePaged([
    ...span.references.map((reference) => ({ reference, relation: OUTGOING[reference.type] })),
    ...span.referencedBy.map((reference) => ({ reference, relation: INCOMING[reference.type] })),
  ]);
  return (
    <>
      <dl className="attributes">
        {shown.map(({ reference, relation }, index) => (
          <div key={index}>
            <dt>{relation}</dt>
            <dd>
              <Target reference={reference} />
              {reference.attributes?.map(({ key, value }, at) => (
                <div key={at} className="muted">
                  {key} = {attributeText(value)}
                </div>
              ))}
            </dd>
          </div>
        ))}
      </dl>
      {more}
    </>
  );
}
