import { acceptCompletion, autocompletion, closeCompletion } from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap, isolateHistory } from '@codemirror/commands';
import { bracketMatching } from '@codemirror/language';
import { setDiagnostics } from '@codemirror/lint';
import type { Extension } from '@codemirror/state';
import { EditorView, keymap, placeholder, tooltips } from '@codemirror/view';
import { useEffect, useRef } from 'react';
import type { ReactElement } from 'react';
import type { OpenLog } from '../../state/open-log';
import { useOpenLog } from '../../state/use-log';
import { editorTheme } from './editor-theme';
import { completions, sqlLanguage } from './language';
import { cancelQuery, runTyped, sqlStore } from './sql-state';
import type { SqlState } from './sql-state';

/** Left to itself, the browser carries the selection's colour over in a style, which the policy refuses. */
function typeOverSelection({ inputType, data }: InputEvent, view: EditorView): boolean {
  if (inputType !== 'insertText' || data === null || view.state.selection.main.empty) return false;
  view.dispatch(view.state.replaceSelection(data), { userEvent: 'input.type', scrollIntoView: true });
  return true;
}

function extensionsFor(log: OpenLog): Extension {
  const { getState, setState } = sqlStore(log);
  const dialect = log.state.status?.dialect ?? 'duckdb';
  return [
    keymap.of([
      { key: 'Mod-Enter', run: (view) => (closeCompletion(view), runTyped(log), true) },
      { key: 'Escape', run: () => getState().running && (void cancelQuery(log), true) },
      { key: 'Tab', run: acceptCompletion },
      ...defaultKeymap,
      ...historyKeymap,
    ]),
    history(),
    sqlLanguage(dialect),
    bracketMatching(),
    autocompletion({
      icons: false,
      override: [completions(dialect, () => ({ fields: log.state.fields, tables: getState().tables }))],
    }),
    editorTheme,
    // Fixed positions would be measured from the pane, which is a container.
    tooltips({ position: 'absolute' }),
    EditorView.domEventHandlers({ beforeinput: typeOverSelection }),
    placeholder('SELECT … FROM logs'),
    EditorView.lineWrapping,
    EditorView.contentAttributes.of({ 'aria-label': 'SQL query', tabindex: '0' }),
    EditorView.updateListener.of(({ state, docChanged, selectionSet }) => {
      const { from, to, empty } = state.selection.main;
      if (docChanged || selectionSet)
        setState({ text: state.doc.toString(), selection: empty ? null : { from, to } });
    }),
  ];
}

function markMistake(view: EditorView, { mistake, text }: SqlState): void {
  const marks = mistake?.in === text ? [{ ...mistake, severity: 'error' as const }] : [];
  view.dispatch(setDiagnostics(view.state, marks));
}

/** The editor loads late. By then the user may be typing, walking the tabs by key, or in a menu that would close. */
const isFocusInUse = (): boolean =>
  document.querySelector(
    '[role=tab]:focus-visible, input:focus, [aria-haspopup][aria-expanded=true], [role=dialog]:focus-within',
  ) !== null;

export function Editor(): ReactElement {
  const log = useOpenLog();
  const host = useRef<HTMLDivElement>(null);

  useEffect(() => {
    const element = host.current as HTMLDivElement;
    const store = sqlStore(log);
    // Only in a shadow root does the library do without a style element, which the content security policy refuses.
    const root = element.shadowRoot ?? element.attachShadow({ mode: 'open', delegatesFocus: true });
    const doc = store.getState().text;
    const view = new EditorView({
      root,
      parent: root,
      doc,
      selection: { anchor: doc.length },
      extensions: extensionsFor(log),
    });
    store.setState({ selection: null });
    markMistake(view, store.getState());
    if (!isFocusInUse()) view.focus();

    const unsubscribe = store.subscribe((state, old) => {
      if (state.text !== view.state.doc.toString()) {
        const changes = { from: 0, to: view.state.doc.length, insert: state.text };
        view.dispatch({
          changes,
          selection: { anchor: state.text.length },
          annotations: isolateHistory.of('full'),
        });
      } else if (state.mistake !== old.mistake || (state.mistake && state.text !== old.text))
        markMistake(view, state);
    });
    return () => {
      unsubscribe();
      view.destroy();
    };
  }, [log]);

  return <div ref={host} className="sql-editor" />;
}
