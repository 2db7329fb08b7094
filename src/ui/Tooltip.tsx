import { Fragment, useLayoutEffect, useRef, type ReactElement, type ReactNode } from 'react';
import './Tooltip.css';

const GAP_PX = 14;

/** Floats beside a point of the window, on whichever side has room. */
export function Tooltip({ x, y, children }: { x: number; y: number; children: ReactNode }): ReactElement {
  const box = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const { style, offsetWidth, offsetHeight } = box.current!;
    const place = (at: number, size: number, room: number): string =>
      `${at + GAP_PX + size <= room ? at + GAP_PX : Math.max(0, at - GAP_PX - size)}px`;
    style.left = place(x, offsetWidth, innerWidth);
    style.top = place(y, offsetHeight, innerHeight);
  });
  return (
    <div ref={box} className="floating-tip" role="tooltip">
      {children}
    </div>
  );
}

interface FiguresProps {
  title: string;
  /** One without a value is left out. */
  figures: [name: string, value: string | false][];
  note?: string | false;
}

/** The usual content of a tooltip. */
export function Figures({ title, figures, note }: FiguresProps): ReactElement {
  return (
    <>
      <strong>{title.length > 300 ? `${title.slice(0, 300)}…` : title}</strong>
      <dl className="numeric">
        {figures.map(
          ([name, value]) =>
            value && (
              <Fragment key={name}>
                <dt>{name}</dt>
                <dd>{value}</dd>
              </Fragment>
            ),
        )}
      </dl>
      {note && <p className="muted">{note}</p>}
    </>
  );
}
