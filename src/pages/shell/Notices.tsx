import { CircleAlert, Info, TriangleAlert, X } from 'lucide-react';
import { useEffect, type ReactElement } from 'react';
import { useAppDispatch, useAppSelector } from '../../store/hooks';
import { dismissNotice, type Notice } from '../../store/notices';
import { IconButton } from '../../ui/IconButton';

const ICONS = { info: Info, warning: TriangleAlert, error: CircleAlert };
const INFO_MS = 5000;

function NoticeBox({ kind, text }: Notice): ReactElement {
  const dispatch = useAppDispatch();
  useEffect(() => {
    if (kind !== 'info') return;
    const timer = setTimeout(() => dispatch(dismissNotice(text)), INFO_MS);
    return () => clearTimeout(timer);
  }, [dispatch, kind, text]);
  const Icon = ICONS[kind];
  return (
    <div className={`notice ${kind}`} role={kind === 'info' ? 'status' : 'alert'}>
      <Icon />
      <span>{text}</span>
      <IconButton icon={X} label="Dismiss" small onClick={() => dispatch(dismissNotice(text))} />
    </div>
  );
}

export function Notices(): ReactElement {
  const notices = useAppSelector((state) => state.notices);
  return (
    <div className="notices">
      {notices.map((notice) => (
        <NoticeBox key={notice.text} {...notice} />
      ))}
    </div>
  );
}
