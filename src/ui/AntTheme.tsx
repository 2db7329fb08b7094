import { ConfigProvider, theme as antd, type ThemeConfig } from 'antd';
import { useMemo, type ReactElement, type ReactNode } from 'react';
import { token, useTheme } from './theme';

/** Gives antd our tokens. Wrap whatever uses antd in it, and keep that out of the trace page's first load. */
export function AntTheme({ children }: { children: ReactNode }): ReactElement {
  const theme = useTheme();
  const config = useMemo(
    (): ThemeConfig => ({
      algorithm: theme === 'dark' ? antd.darkAlgorithm : antd.defaultAlgorithm,
      token: {
        colorPrimary: token('--accent'),
        colorLink: token('--accent'),
        colorError: token('--danger'),
        colorText: token('--text'),
        colorTextSecondary: token('--text-muted'),
        colorTextDescription: token('--text-muted'),
        colorTextPlaceholder: token('--text-muted'),
        colorBgContainer: token('--bg'),
        colorBgElevated: token('--surface-raised'),
        colorBorder: token('--border'),
        controlItemBgActive: token('--accent-soft'),
        controlItemBgActiveHover: token('--accent-soft'),
        fontFamily: token('--font'),
        fontSize: 13,
        borderRadius: 5,
        controlHeight: 28,
        motion: false,
      },
      components: {
        Button: {
          primaryColor: token('--on-accent'),
          // antd's own shades for these leave the label too little contrast.
          colorPrimaryHover: token('--accent-strong'),
          colorPrimaryActive: token('--accent-strong'),
          defaultHoverColor: token('--accent-strong'),
          defaultActiveColor: token('--accent-strong'),
          primaryShadow: 'none',
          defaultShadow: 'none',
        },
      },
    }),
    [theme],
  );
  return (
    <ConfigProvider theme={config} wave={{ disabled: true }}>
      {children}
    </ConfigProvider>
  );
}
