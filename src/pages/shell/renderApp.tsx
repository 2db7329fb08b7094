import { StrictMode, useInsertionEffect, useSyncExternalStore, type ReactElement, type ReactNode } from 'react';
import { createRoot } from 'react-dom/client';
import { Provider } from 'react-redux';
import { Router } from 'react-router';
import type { UiConfig } from '../../config/config';
import { basePath } from '../../store/environment';
import { currentEntry, appHistory, noteShown, subscribe } from '../../store/history';
import { store } from '../../store/store';
import { ConfigContext } from '../../store/useConfig';

function AppRouter({ children }: { children: ReactNode }): ReactElement {
  const { action, location } = useSyncExternalStore(subscribe, currentEntry);
  // Unlike other effects, it runs before those of the new page.
  useInsertionEffect(() => noteShown(location.pathname), [location]);
  return (
    <Router basename={basePath} navigator={appHistory} location={location} navigationType={action}>
      {children}
    </Router>
  );
}

export function renderApp(config: UiConfig, app: ReactElement): void {
  createRoot(document.getElementById('root')!).render(
    <StrictMode>
      <Provider store={store}>
        <ConfigContext value={config}>
          <AppRouter>{app}</AppRouter>
        </ConfigContext>
      </Provider>
    </StrictMode>,
  );
}
