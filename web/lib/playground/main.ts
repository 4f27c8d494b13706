// Joins the editor, the engine and the panels.

import { afterPause, byId, element, filler, hint, messageOf } from "../shared/dom.js";
import { Engine } from "../shared/engine.js";
import { unpackBytes } from "../shared/packing.js";
import type { Compiled, Diagnostic } from "../shared/protocol.js";
import { Editor } from "./editor.js";
import { PANELS } from "./panels.js";
import { type Example, fromLink, type Project, sourcesOf, toLink } from "./project.js";

declare const EXAMPLES: [Example, ...Example[]];
/** From `engine.js`. */
declare const lemmatonEngine: string;

const TIME_LIMIT_SECONDS = 10;

class Playground {
  private readonly input = byId<HTMLInputElement>("input");
  private readonly textbook = byId<HTMLInputElement>("textbook");
  private readonly fillPanel = filler(byId("panel"));
  private readonly compileSoon = afterPause(120, () => this.compile());
  private readonly editor = new Editor(byId("editor"), byId("files"), () => this.changed());
  private panelName = "Try";
  private model: Compiled["model"] = null;
  /** Counts the edits, so that the result of an older text is never shown. */
  private version = 0;

  constructor(private readonly engine: Engine) {
    this.input.oninput = afterPause(60, () => Promise.all([this.showPanel(), this.saveInLink()]));
    this.textbook.onchange = () => this.changed();
    byId("remove").onclick = () => this.editor.remove();
    byId("add").onclick = () => {
      const name = prompt("The name of the file, such as stems.txt or rules.twolc")?.trim();
      if (name) {
        this.editor.add(name);
      }
    };
    byId("share").onclick = () => this.share();
    this.offerExamples();
    this.offerPanels();
  }

  open(project: Project): void {
    this.input.value = project.input;
    this.textbook.checked = project.isTextbook;
    this.editor.open(project.files);
    this.changed();
  }

  private offerExamples(): void {
    const choice = byId<HTMLSelectElement>("examples");
    choice.append(...EXAMPLES.map((example) => element("option", {}, example.title)));
    choice.onchange = () => {
      const example = EXAMPLES.find(({ title }) => title === choice.value);
      choice.selectedIndex = 0;
      if (example) {
        // The browser's Back button brings back the grammar that this replaces.
        history.pushState(null, "", location.href);
        this.open(example);
      }
    };
  }

  private offerPanels(): void {
    const buttons = Object.keys(PANELS).map((name) => {
      const onclick = (): Promise<void> => {
        this.panelName = name;
        buttons.forEach((button) => (button.ariaPressed = String(button.textContent === name)));
        return this.showPanel();
      };
      return element("button", { ariaPressed: String(name === this.panelName), onclick }, name);
    });
    byId("panels").append(...buttons);
  }

  private changed(): void {
    this.version++;
    this.engine.abandon();
    this.showStatus("Compiling…", "hint");
    this.compileSoon();
  }

  private async compile(): Promise<void> {
    const { version } = this;
    const { files } = this.editor;
    void this.saveInLink();
    const question = { files, sources: sourcesOf(files), isTextbook: this.textbook.checked };
    const compiled = await this.engine.ask("compile", question).catch(messageOf);
    if (version !== this.version) {
      return;
    }
    const { model, diagnostics } = typeof compiled === "string" ? { model: null, diagnostics: [] } : compiled;
    this.model = model;
    this.editor.underline(diagnostics);
    byId("problems").replaceChildren(...diagnostics.map((diagnostic) => this.problemOf(diagnostic)));
    if (model) {
      this.showStatus(`${question.sources.join(", ")}: ${model.states} states, ${model.arcs} arcs`, "good");
    } else {
      this.showStatus(typeof compiled === "string" ? compiled : "The grammar has an error.", "error");
    }
    await this.showPanel();
  }

  private problemOf({ file, start, severity, message, help }: Diagnostic): HTMLElement {
    const link = this.linkTo(file, start.line, start.column);
    return element("li", {}, link, " ", element("span", { className: severity }, message), help ? hint(help) : "");
  }

  private linkTo(file: string, line: number, column = 1): HTMLElement {
    const onclick = (): void => this.editor.goTo(file, { line, column });
    return element("button", { className: "link", onclick }, `${file}:${line}`);
  }

  private showStatus(text: string, className: string): void {
    Object.assign(byId("status"), { textContent: text, className });
  }

  private showPanel(): Promise<void> {
    const { engine, model } = this;
    const panel = PANELS[this.panelName];
    return this.fillPanel(async () => {
      if (!model || !panel) {
        return [hint("Results appear here when the grammar compiles.")];
      }
      return panel({
        engine,
        model,
        files: this.editor.files,
        input: this.input.value,
        linkTo: this.linkTo.bind(this),
      });
    });
  }

  private async saveInLink(): Promise<void> {
    const project = { files: this.editor.files, isTextbook: this.textbook.checked, input: this.input.value };
    history.replaceState(null, "", `#${await toLink(project)}`);
  }

  private async share(): Promise<void> {
    await this.saveInLink();
    try {
      await navigator.clipboard.writeText(location.href);
      this.showStatus("The link is copied. It holds the whole grammar.", "good");
    } catch {
      this.showStatus("Copy the address of this page. It holds the whole grammar.", "hint");
    }
  }
}

async function start(): Promise<void> {
  const playground = new Playground(new Engine(await unpackBytes(lemmatonEngine), TIME_LIMIT_SECONDS));
  const openLink = async (): Promise<void> => {
    const packed = location.hash.slice(1);
    const project = packed ? await fromLink(packed).catch(() => null) : EXAMPLES[0];
    byId("damaged").hidden = project !== null;
    playground.open(project ?? EXAMPLES[0]);
  };
  addEventListener("hashchange", openLink);
  await openLink();
}

void start();
