import { Check, Copy, X, type LucideIcon } from 'lucide-react';
import { useEffect, useState, type ReactElement } from 'react';
import { IconButton } from './IconButton';

/** Over plain HTTP, as Jaeger is often served, the clipboard API is missing. */
function copyThroughEvent(text: string): boolean {
  const fill = (event: ClipboardEvent): void => {
    event.clipboardData?.setData('text/plain', text);
    event.preventDefault();
  };
  document.addEventListener('copy', fill);
  const copied = document.execCommand('copy');
  document.removeEventListener('copy', fill);
  return copied;
}

export async function copyText(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return copyThroughEvent(text);
  }
}

interface CopyButtonProps {
  label: string;
  text: () => string;
  icon?: LucideIcon;
}

export function CopyButton({ label, text, icon = Copy }: CopyButtonProps): ReactElement {
  const [copied, setCopied] = useState<boolean>();
  useEffect(() => {
    if (copied === undefined) return;
    const timer = setTimeout(() => setCopied(undefined), 1500);
    return () => clearTimeout(timer);
  }, [copied]);
  return (
    <IconButton
      small
      icon={copied === undefined ? icon : copied ? Check : X}
      label={label}
      title={copied === undefined ? label : copied ? 'Copied' : 'The browser refused to copy'}
      onClick={() => void copyText(text()).then(setCopied)}
    />
  );
}
