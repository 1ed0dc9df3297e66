import { Highlighter, X } from 'lucide-react';
import { useState } from 'react';
import type { FormEvent, ReactElement } from 'react';
import { HIGHLIGHT_COLOURS } from '../../../core/api/stored-state';
import type { Highlight } from '../../../core/api/stored-state';
import { IconButton } from '../../controls/buttons';
import { Flyout } from '../../controls/menu';
import { setPreference, usePreference } from '../../state/stored';

export function Highlights(): ReactElement {
  const highlights = usePreference('highlights');
  const [text, setText] = useState('');

  const replace = (old: Highlight, ...fresh: Highlight[]): void =>
    setPreference('highlights', (all) => all.flatMap((other) => (other === old ? fresh : other)));

  function add(event: FormEvent): void {
    event.preventDefault();
    const colour = HIGHLIGHT_COLOURS[highlights.length % HIGHLIGHT_COLOURS.length];
    const isNew = text.trim() && !highlights.some((other) => other.text === text);
    if (isNew) setPreference('highlights', (all) => [...all, { text, colour }]);
    setText('');
  }

  return (
    <Flyout label="Highlights" trigger={<IconButton icon={Highlighter} label="Highlights" />}>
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
            <IconButton icon={X} label={`Remove ${highlight.text}`} onClick={() => replace(highlight)} />
          </div>
        ))}
      </form>
    </Flyout>
  );
}
