import { Component, type ReactNode } from 'react';
import { Failed } from '../../ui/Status';

interface Props {
  /** A change of this clears the error. */
  resetKey: string;
  /** Shown in place of the message. */
  fallback?: ReactNode;
  children: ReactNode;
}

/** Turns a fault in rendering into a message, where React would leave a blank page. */
export class CrashGuard extends Component<Props, { message: string | null }> {
  override state: { message: string | null } = { message: null };

  static getDerivedStateFromError(error: unknown): { message: string } {
    return { message: error instanceof Error ? error.message : String(error) };
  }

  override componentDidUpdate(previous: Props): void {
    if (previous.resetKey !== this.props.resetKey && this.state.message !== null) this.setState({ message: null });
  }

  override render(): ReactNode {
    if (this.state.message === null) return this.props.children;
    if (this.props.fallback) return this.props.fallback;
    return (
      <Failed title="Spoor ran into a fault of its own" onRetry={() => location.reload()}>
        {this.state.message}
      </Failed>
    );
  }
}
