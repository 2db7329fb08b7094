import { useEffect, useRef, type ReactElement } from 'react';
import type { SpanIndex } from '../../../trace/table';
import { useSize } from '../../../ui/useSize';
import { SpanDetails } from '../details/SidePanel';

interface InlineDetailsProps {
  span: SpanIndex;
  color: string;
  /** Its height when it was last on screen, which it keeps while its content loads again. */
  lastHeight: number | undefined;
  onResize: (span: SpanIndex, height: number) => void;
  onClose: () => void;
}

export function InlineDetails({ span, color, lastHeight, onResize, onClose }: InlineDetailsProps): ReactElement {
  const box = useRef<HTMLDivElement>(null);
  const { height } = useSize(box);
  useEffect(() => {
    if (height > 0) onResize(span, height);
  }, [span, height, onResize]);
  return (
    <div ref={box} role="row" className="inline-details" data-own-arrows>
      <div role="gridcell" style={{ borderLeftColor: color }}>
        <SpanDetails span={span} onClose={onClose} waitingHeight={lastHeight} />
      </div>
    </div>
  );
}
