import { createElement, type ReactElement } from 'react';
import { Navigate, useLocation } from 'react-router';
import type { ConfigProblem } from '../../config/config';
import { embed } from '../../store/environment';
import { Failed } from '../../ui/Status';
import { useTitle } from '../../ui/useTitle';
import { FileIntake } from '../files/FileIntake';
import { GoToSearch } from '../status/GoToSearch';
import { ConfigProblems } from './ConfigProblems';
import { CrashGuard } from '../status/CrashGuard';
import { Notices } from './Notices';
import { pageFor } from './routes';
import './shell.css';
import { TopBar } from './TopBar';
import { useAppliedTheme } from './useAppliedTheme';

function NotFound(): ReactElement {
  useTitle('No such page');
  return (
    <Failed heading="h1" title="No such page" actions={<GoToSearch />}>
      Spoor has no page at {useLocation().pathname}.
    </Failed>
  );
}

function CurrentPage(): ReactElement {
  const { pathname, search } = useLocation();
  if (pathname === '/' || pathname === '/index.html') return <Navigate to={{ pathname: '/search', search }} replace />;
  return createElement(pageFor(pathname) ?? NotFound);
}

export function App({ configProblems }: { configProblems: ConfigProblem[] }): ReactElement {
  useAppliedTheme();
  return (
    <div className="app">
      {!embed.active && <TopBar />}
      <ConfigProblems problems={configProblems} />
      <main className="page">
        <CrashGuard resetKey={useLocation().pathname}>
          <CurrentPage />
        </CrashGuard>
      </main>
      <FileIntake />
      <Notices />
    </div>
  );
}
