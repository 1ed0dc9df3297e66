import { CircleAlert, LoaderCircle, SearchX } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';

interface Props {
  kind: 'problem' | 'nothing' | 'working';
  title: string;
  text?: string;
  /** Buttons for what to do next. */
  children?: ReactNode;
}

/** Fills a panel that has nothing else to show. */
export function Message({ kind, title, text, children }: Props): ReactElement {
  const Icon = { problem: CircleAlert, nothing: SearchX, working: LoaderCircle }[kind];
  return (
    <div className={`message ${kind}`} role={kind === 'problem' ? 'alert' : 'status'}>
      <Icon />
      <strong>{title}</strong>
      {text && <p>{text}</p>}
      {children && <div className="button-row">{children}</div>}
    </div>
  );
}

/** Fades in late, so that a quick answer shows no spinner at all. */
export const Waiting = (): ReactElement => <Message kind="working" title="Working…" />;
