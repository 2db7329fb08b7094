import { Moon, Sun } from 'lucide-react';
import type { ReactElement } from 'react';
import { useAppDispatch } from '../../store/hooks';
import { setPreferences } from '../../store/preferences';
import { IconButton } from '../../ui/IconButton';
import { useTheme } from '../../ui/theme';

export function ThemeSwitch(): ReactElement {
  const dispatch = useAppDispatch();
  const other = useTheme() === 'dark' ? 'light' : 'dark';
  return (
    <IconButton
      icon={other === 'dark' ? Moon : Sun}
      label={`Switch to the ${other} theme`}
      onClick={() => dispatch(setPreferences({ theme: other }))}
    />
  );
}
