import { useEffect, useState, type ComponentType, type ReactElement, type ReactNode } from 'react';
import { Failed } from './Status';

export type LazyComponent<Props> = ((props: Props) => ReactNode) & { preload: () => Promise<unknown> };

/** Like `React.lazy`, but without Suspense, which holds a loaded component back for up to 300 ms. */
export function lazyComponent<Props extends object>(
  load: () => Promise<{ default: ComponentType<Props> }>,
  Placeholder?: ComponentType<Props>,
): LazyComponent<Props> {
  let Loaded: ComponentType<Props> | undefined;
  const preload = async (): Promise<void> => void (Loaded = (await load()).default);

  function Lazy(props: Props): ReactElement | null {
    const [outcome, setOutcome] = useState<'loaded' | 'failed'>();
    const missing = !Loaded;
    useEffect(() => {
      if (!missing) return;
      preload().then(
        () => setOutcome('loaded'),
        () => setOutcome('failed'),
      );
    }, [missing]);
    if (Loaded) return <Loaded {...props} />;
    if (outcome !== 'failed') return Placeholder ? <Placeholder {...props} /> : null;
    return (
      <Failed title="This part of Spoor could not be loaded" onRetry={() => location.reload()}>
        The server may be down, or Spoor may have been updated since this page opened.
      </Failed>
    );
  }
  return Object.assign(Lazy, { preload });
}
