// The editor, with a tab for each file.

import { insertTab } from "@codemirror/commands";
import { lintGutter, setDiagnostics } from "@codemirror/lint";
import { EditorState } from "@codemirror/state";
import { EditorView, keymap } from "@codemirror/view";
import { basicSetup } from "codemirror";

import { element } from "../shared/dom.js";
import type { Diagnostic, File, Place } from "../shared/protocol.js";
import { coloursFor } from "./colours.js";

export class Editor {
  private readonly view: EditorView;
  /** Each keeps its own history. */
  private readonly states = new Map<string, EditorState>();
  private current = "";
  private diagnostics: Diagnostic[] = [];

  constructor(
    parent: HTMLElement,
    private readonly tabs: HTMLElement,
    private readonly onChange: () => void,
  ) {
    this.view = new EditorView({ parent });
  }

  get files(): File[] {
    return Array.from(this.states, ([name, state]) => ({ name, text: state.doc.toString() }));
  }

  open(files: File[]): void {
    this.states.clear();
    this.diagnostics = [];
    files.forEach((file) => this.states.set(file.name, this.stateOf(file)));
    this.showFirst();
  }

  add(name: string): void {
    if (!this.states.has(name)) {
      this.states.set(name, this.stateOf({ name, text: "" }));
      this.onChange();
    }
    this.goTo(name, { line: 1, column: 1 });
  }

  /** Removes the file that is shown, unless it is the only one or the user wants to keep its text. */
  remove(): void {
    if (this.states.size > 1 && (this.view.state.doc.length === 0 || confirm(`Remove ${this.current}?`))) {
      this.states.delete(this.current);
      this.showFirst();
      this.onChange();
    }
  }

  goTo(name: string, place: Place): void {
    if (this.states.has(name)) {
      this.show(name);
      this.view.dispatch({ selection: { anchor: this.offsetOf(place) }, scrollIntoView: true });
      this.view.focus();
    }
  }

  underline(diagnostics: Diagnostic[]): void {
    this.diagnostics = diagnostics;
    const own = diagnostics.filter((diagnostic) => diagnostic.file === this.current);
    const marks = own.map(({ start, end, severity, message, help }) => ({
      from: this.offsetOf(start),
      to: Math.max(this.offsetOf(start), this.offsetOf(end)),
      severity,
      message: help ? `${message}\n${help}` : message,
    }));
    this.view.dispatch(setDiagnostics(this.view.state, marks));
  }

  private stateOf({ name, text }: File): EditorState {
    const listener = EditorView.updateListener.of((update) => {
      this.states.set(name, update.state);
      if (update.docChanged) {
        this.onChange();
      }
    });
    const label = EditorView.contentAttributes.of({ "aria-label": name });
    // A file of tests needs tabs. Elsewhere the key moves the focus, as keyboard users expect.
    const tabKey = name.endsWith(".tsv") ? keymap.of([{ key: "Tab", run: insertTab }]) : [];
    const extensions = [basicSetup, lintGutter(), EditorView.lineWrapping, coloursFor(name), label, tabKey, listener];
    return EditorState.create({ doc: text, extensions });
  }

  private showFirst(): void {
    this.show([...this.states.keys()][0] ?? "");
  }

  private show(name: string): void {
    this.current = name;
    this.view.setState(this.states.get(name) ?? EditorState.create());
    this.underline(this.diagnostics);
    const tabOf = (own: string): HTMLElement => {
      const onclick = (): void => {
        this.show(own);
        this.view.focus();
      };
      return element("button", { ariaPressed: String(own === name), onclick }, own);
    };
    this.tabs.replaceChildren(...Array.from(this.states.keys(), tabOf));
  }

  private offsetOf(place: Place): number {
    const text = this.view.state.doc;
    const line = text.line(Math.min(Math.max(place.line, 1), text.lines));
    const before = [...line.text].slice(0, Math.max(place.column - 1, 0));
    return line.from + before.join("").length;
  }
}
