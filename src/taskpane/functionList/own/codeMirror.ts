/** CodeMirror, set up for VBA. It is a download of its own, made when an editor is first opened. */
import { defaultKeymap, history, historyKeymap, indentWithTab } from "@codemirror/commands";
import { HighlightStyle, indentUnit, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { vb } from "@codemirror/legacy-modes/mode/vb";
import { setDiagnostics, type Diagnostic } from "@codemirror/lint";
import { search, searchKeymap } from "@codemirror/search";
import {
  drawSelection,
  EditorView,
  highlightActiveLineGutter,
  keymap,
  lineNumbers,
  placeholder,
} from "@codemirror/view";
import { tags } from "@lezer/highlight";

export interface Mark {
  line: number;
  message: string;
  severity: "error" | "warning";
}

export interface Editor {
  mark(marks: Mark[]): void;
  goTo(line: number): void;
  destroy(): void;
}

/** The mode is for VB.NET, whose blocks differ. Without its indenting, a new line starts where the last did. */
const VBA = StreamLanguage.define({ ...vb, indent: undefined });

// The colours are Fluent's variables, so they follow the theme.
const COLOURS = HighlightStyle.define([
  { tag: tags.keyword, color: "var(--colorPaletteBlueForeground2)", fontWeight: "600" },
  { tag: tags.comment, color: "var(--colorPaletteGreenForeground1)" },
  { tag: tags.string, color: "var(--colorPaletteRedForeground1)" },
  { tag: tags.number, color: "var(--colorPaletteBerryForeground2)" },
]);

const SURFACE = {
  backgroundColor: "var(--colorNeutralBackground3)",
  color: "var(--colorNeutralForeground2)",
};

const underline = (colour: string): Record<string, string> => ({
  backgroundImage: "none",
  textDecoration: `underline wavy ${colour}`,
});

const THEME = EditorView.theme({
  "&": {
    height: "100%",
    fontSize: "12px",
    border: "1px solid var(--colorNeutralStroke1)",
    borderRadius: "var(--borderRadiusMedium)",
  },
  "&.cm-focused": { outline: "1px solid var(--colorCompoundBrandStroke)" },
  ".cm-scroller": { fontFamily: "var(--fontFamilyMonospace)" },
  ".cm-gutters": { ...SURFACE, border: "none" },
  ".cm-panels, .cm-tooltip, .cm-textfield, .cm-button": { ...SURFACE, backgroundImage: "none" },
  // CodeMirror draws these with data: images, which the page's policy forbids.
  ".cm-lintRange-error": underline("var(--colorStatusDangerBorder2)"),
  ".cm-lintRange-warning": underline("var(--colorStatusWarningBorder2)"),
  ".cm-activeLineGutter": { backgroundColor: "var(--colorNeutralBackground5)" },
  ".cm-placeholder": { color: "var(--colorNeutralForeground3)" },
  ".cm-cursor": { borderLeftColor: "var(--colorNeutralForeground1)" },
  ".cm-selectionBackground": { background: "var(--colorNeutralStroke2) !important" },
});

export function createEditor(parent: HTMLElement, code: string, onChange: (code: string) => void): Editor {
  const view = new EditorView({
    parent,
    doc: code,
    extensions: [
      [lineNumbers(), highlightActiveLineGutter(), drawSelection(), history(), search({ top: true })],
      [VBA, syntaxHighlighting(COLOURS), indentUnit.of("    "), THEME, EditorView.lineWrapping],
      keymap.of([...defaultKeymap, ...historyKeymap, ...searchKeymap, indentWithTab]),
      placeholder("Paste or write VBA functions"),
      EditorView.contentAttributes.of({
        "aria-label": "Code",
        "aria-describedby": "editor-keys",
        tabindex: "0",
      }),
      EditorView.updateListener.of(({ docChanged, state }) => docChanged && onChange(state.doc.toString())),
    ],
  });
  const lineAt = (line: number): { from: number; to: number; text: string } =>
    view.state.doc.line(Math.max(1, Math.min(line, view.state.doc.lines)));
  const toDiagnostic = ({ line, message, severity }: Mark): Diagnostic => {
    const { to, text } = lineAt(line);
    return { from: to - text.trimStart().length, to, message, severity };
  };
  return {
    mark: (marks) => view.dispatch(setDiagnostics(view.state, marks.map(toDiagnostic))),
    goTo(line) {
      const anchor = lineAt(line).from;
      view.dispatch({ selection: { anchor }, effects: EditorView.scrollIntoView(anchor, { y: "center" }) });
      view.focus();
    },
    destroy: () => view.destroy(),
  };
}
