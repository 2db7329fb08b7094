import type { LucideIcon } from 'lucide-react';
import type { ButtonHTMLAttributes, ReactElement } from 'react';

interface IconButtonProps extends ButtonHTMLAttributes<HTMLButtonElement> {
  icon: LucideIcon;
  /** Its accessible name and tooltip. */
  label: string;
  small?: boolean;
}

export function IconButton({ icon: Icon, label, small, className = '', ...rest }: IconButtonProps): ReactElement {
  const classes = `button quiet icon ${small ? 'small' : ''} ${className}`;
  return (
    <button type="button" className={classes} aria-label={label} title={label} {...rest}>
      <Icon />
    </button>
  );
}
