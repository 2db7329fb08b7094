import { StrictMode, useInsertionEffect, useSyncExternalStore, type ReactElement, type ReactNode } from 'react';
import { createRoot } from 'react-dom/client';
import { Provider } from 'react-redux';
import { Router } from 'react-router';
import type { ResolvedConfig, UiConfig } from '../../config/config';
import { basePath, pagePath } from '../../store/environment';
import { currentEntry, appHistory, noteShown, subscribe } from '../../store/history';
import { store } from '../../store/store';
import { ConfigContext } from '../../store/useConfig';
import { App } from './App';
import { pageFor } from './routes';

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

function runScripts({ scripts }: UiConfig): void {
  for (const { text } of scripts) {
    document.body.append(Object.assign(document.createElement('script'), { textContent: text }));
  }
}

export async function startApp({ config, problems }: ResolvedConfig): Promise<void> {
  // If this fails, the page tries again and says so.
  await pageFor(pagePath())?.preload().catch(console.error);
  createRoot(document.getElementById('root')!).render(
    <StrictMode>
      <Provider store={store}>
        <ConfigContext value={config}>
          <AppRouter>
            <App configProblems={problems} />
          </AppRouter>
        </ConfigContext>
      </Provider>
    </StrictMode>,
  );
  runScripts(config);
}
