import { ChevronDown, ChevronUp, Highlighter, X } from 'lucide-react';
import { useState } from 'react';
import type { FormEvent, ReactElement } from 'react';
import { HIGHLIGHT_COLOURS } from '../../../core/api/stored-state';
import type { Highlight } from '../../../core/api/stored-state';
import { addHighlight, goToHighlight } from '../../actions/highlights';
import { IconButton } from '../../controls/buttons';
import { Flyout } from '../../controls/menu';
import { useApp } from '../../state/app-state';
import { setPreference, usePreference } from '../../state/stored';
import { useOpenLog } from '../../state/use-log';

export function Highlights(): ReactElement {
  const log = useOpenLog();
  const isOpen = useApp((state) => state.editsHighlights);
  const highlights = usePreference('highlights');
  const [text, setText] = useState('');

  const replace = (old: Highlight, ...fresh: Highlight[]): void =>
    setPreference('highlights', (all) => all.flatMap((other) => (other === old ? fresh : other)));

  function add(event: FormEvent): void {
    event.preventDefault();
    addHighlight(text);
    setText('');
  }

  return (
    <Flyout
      open={isOpen}
      onOpenChange={(editsHighlights) => useApp.setState({ editsHighlights })}
      label="Highlights"
      trigger={<IconButton icon={Highlighter} label="Highlights" />}
    >
      <form className="highlights" onSubmit={add}>
        <div className="highlight-row">
          <input
            aria-label="Text to highlight"
            placeholder="Text to highlight"
            value={text}
            onChange={({ target }) => setText(target.value)}
          />
          <button className="button">Add</button>
        </div>
        {highlights.length === 0 && <p className="quiet">It is coloured wherever it occurs, in every log.</p>}
        {highlights.map((highlight) => (
          <div key={highlight.text} className="highlight-row" role="group" aria-label={highlight.text}>
            <span className="clip">
              <mark data-colour={highlight.colour}>{highlight.text}</mark>
            </span>
            {HIGHLIGHT_COLOURS.map((colour) => (
              <button
                key={colour}
                type="button"
                className="colour-choice"
                data-colour={colour}
                aria-label={colour}
                aria-pressed={colour === highlight.colour}
                onClick={() => replace(highlight, { ...highlight, colour })}
              />
            ))}
            <span className="highlight-steps">
              <IconButton
                icon={ChevronUp}
                label={`Previous ${highlight.text}`}
                onClick={() => void goToHighlight(log, 'previous', [highlight])}
              />
              <IconButton
                icon={ChevronDown}
                label={`Next ${highlight.text}`}
                onClick={() => void goToHighlight(log, 'next', [highlight])}
              />
              <IconButton icon={X} label={`Remove ${highlight.text}`} onClick={() => replace(highlight)} />
            </span>
          </div>
        ))}
      </form>
    </Flyout>
  );
}
