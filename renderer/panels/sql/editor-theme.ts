import { HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { EditorView } from '@codemirror/view';
import { tags } from '@lezer/highlight';

// The editor lies in a shadow root, which the window's style sheets do not reach. Their variables do.
const look = EditorView.theme({
  '&': { flex: '1 1 auto', minHeight: '0', color: 'var(--text)', fontSize: '12px' },
  '&.cm-focused': { outline: 'none' },
  '.cm-scroller': {
    flex: '1 1 auto',
    height: 'auto',
    fontFamily: 'var(--mono)',
    lineHeight: '19px',
    overflow: 'auto',
  },
  '.cm-content': { padding: '7px 0', caretColor: 'var(--text)', cursor: 'text', userSelect: 'text' },
  '.cm-line': { padding: '0 12px' },
  '.cm-placeholder': { color: 'var(--quiet)' },
  '&.cm-focused .cm-matchingBracket': { background: 'var(--chosen)' },
  '.cm-lintRange-error': {
    // The library's own is an image, which the content security policy refuses.
    backgroundImage: 'none',
    backgroundColor: 'var(--bad-ground)',
    textDecoration: 'underline wavy var(--bad)',
    textDecorationSkipInk: 'none',
  },
  '.cm-tooltip': {
    overflow: 'hidden',
    border: '1px solid var(--edge)',
    borderRadius: '6px',
    background: 'var(--raised)',
    boxShadow: 'var(--shadow)',
  },
  '.cm-diagnostic': { maxWidth: '520px', fontFamily: 'var(--sans)' },
  '.cm-diagnostic-error': { borderLeftColor: 'var(--bad)' },
  '.cm-tooltip.cm-tooltip-autocomplete > ul': { fontFamily: 'var(--mono)' },
  '.cm-tooltip.cm-tooltip-autocomplete > ul > li': { padding: '3px 8px' },
  '.cm-tooltip-autocomplete ul li[aria-selected]': { background: 'var(--chosen)', color: 'var(--text)' },
  '.cm-completionMatchedText': { color: 'var(--accent)', textDecoration: 'none' },
  '.cm-completionDetail': { color: 'var(--quiet)', fontFamily: 'var(--sans)', fontStyle: 'normal' },
  '& ::-webkit-scrollbar': { width: '10px', height: '10px' },
  '& ::-webkit-scrollbar-thumb': {
    border: '2px solid transparent',
    borderRadius: '5px',
    background: 'var(--edge) padding-box',
  },
});

const colours = HighlightStyle.define([
  { tag: tags.keyword, color: 'var(--accent)' },
  { tag: tags.string, color: 'var(--good)' },
  { tag: [tags.number, tags.bool, tags.null], color: 'var(--warn)' },
  { tag: tags.special(tags.string), color: 'var(--text)' },
  { tag: tags.comment, color: 'var(--quiet)' },
]);

export const editorTheme = [look, syntaxHighlighting(colours)];
