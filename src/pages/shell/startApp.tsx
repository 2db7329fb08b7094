import type { ResolvedConfig, UiConfig } from '../../config/config';
import { pagePath } from '../../store/environment';
import { App } from './App';
import { renderApp } from './renderApp';
import { pageFor } from './routes';

function runScripts({ scripts }: UiConfig): void {
  for (const { text } of scripts) {
    document.body.append(Object.assign(document.createElement('script'), { textContent: text }));
  }
}

export async function startApp({ config, problems }: ResolvedConfig): Promise<void> {
  // If this fails, the page tries again and says so.
  await pageFor(pagePath())?.preload().catch(console.error);
  renderApp(config, <App configProblems={problems} />);
  runScripts(config);
}
