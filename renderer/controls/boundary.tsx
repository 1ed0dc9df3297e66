import { Component } from 'react';
import type { ReactNode } from 'react';
import { messageOf } from '../../core/api/errors';
import { Message } from './message';

/** Keeps a fault in one panel from blanking the whole window. */
export class Boundary extends Component<{ children: ReactNode }, { fault: string | null }> {
  override state = { fault: null };

  static getDerivedStateFromError(error: unknown): { fault: string } {
    return { fault: messageOf(error) };
  }

  override render(): ReactNode {
    if (this.state.fault === null) return this.props.children;
    return (
      <Message kind="problem" title="Sluice could not draw this" text={this.state.fault}>
        <button className="button" onClick={() => this.setState({ fault: null })}>
          Try again
        </button>
      </Message>
    );
  }
}
