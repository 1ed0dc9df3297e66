import { FileText, FolderOpen, Server, Sparkles } from 'lucide-react';
import type { ReactElement } from 'react';
import { printable } from '../../core/text/printable';
import { CommandButton } from '../actions/command-controls';
import { openRecent } from '../actions/opening';
import { shortcutOf } from '../actions/shortcuts';
import { takesDrops } from '../connection';
import { usePreference } from '../state/stored';
import { logLocation, logName } from '../text/log-name';

const BARS = [10, 15, 12, 19, 34, 16, 11];

export function Welcome(): ReactElement {
  const recent = usePreference('recent');
  return (
    <main className="welcome">
      <svg className="emblem" viewBox="0 0 68 34" aria-hidden>
        {BARS.map((height, at) => (
          <rect
            key={at}
            x={at * 10}
            y={34 - height}
            width={8}
            height={height}
            rx={2}
            data-peak={height > 30}
          />
        ))}
      </svg>
      <h1>Open a log</h1>
      <p>
        {takesDrops && 'Drop files or folders anywhere in this window. '}IIS, Apache, nginx, JSON and
        application logs are recognised, compressed or not, and nothing leaves your machine.
      </p>
      <div className="button-row">
        <CommandButton command="open" icon={FileText} className="button primary" autoFocus>
          Open files…
        </CommandButton>
        <CommandButton command="openFolder" icon={FolderOpen}>
          Open a folder…
        </CommandButton>
        <CommandButton command="connect" icon={Server}>
          Connect to Spark…
        </CommandButton>
      </div>
      <CommandButton command="openSample" icon={Sparkles} className="sample-card">
        <span>
          <strong>Try the sample log</strong>A shop was slow on Monday evening. Drag across the spike to find
          out why.
        </span>
      </CommandButton>
      {recent.length > 0 && (
        <nav className="recent" aria-label="Recent logs">
          <h2>Recent</h2>
          {recent.slice(0, 6).map((paths) => (
            <button key={paths.join()} className="item" onClick={() => openRecent(paths)}>
              <span className="clip">{logName(paths)}</span>
              <span className="hint clip">{printable(logLocation(paths))}</span>
            </button>
          ))}
        </nav>
      )}
      <p className="quiet">
        <kbd>{shortcutOf('palette')}</kbd> lists every command
      </p>
    </main>
  );
}
