import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { Provider } from 'react-redux';
import { BrowserRouter } from 'react-router';
import type { ResolvedConfig, UiConfig } from '../../config/config';
import { basePath, pagePath } from '../../store/environment';
import { store } from '../../store/store';
import { ConfigContext } from '../../store/useConfig';
import { App } from './App';
import { pageFor } from './routes';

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
          <BrowserRouter basename={basePath}>
            <App configProblems={problems} />
          </BrowserRouter>
        </ConfigContext>
      </Provider>
    </StrictMode>,
  );
  runScripts(config);
}
