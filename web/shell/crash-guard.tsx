import { Component, type ReactNode } from 'react';
import { Notice } from '../ui/states';

/** Keeps the navigation on screen when a page throws, as one does whose script an upgrade has replaced. */
export class CrashGuard extends Component<{ children: ReactNode }, { hasCrashed: boolean }> {
  override state = { hasCrashed: false };

  static getDerivedStateFromError(): { hasCrashed: boolean } {
    return { hasCrashed: true };
  }

  override render(): ReactNode {
    if (!this.state.hasCrashed) return this.props.children;
    return (
      <Notice tone="error">
        This page could not be shown. <a href={location.href}>Load it again</a>.
      </Notice>
    );
  }
}
