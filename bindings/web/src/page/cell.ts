// An editor, and under it what its code printed.

import type { EditorView } from "@codemirror/view";
import { element, iconButton, keepingFocus } from "../dom.ts";
import { createEditor, symbolKeys } from "../editor/editor.ts";
import { endsInDefinition } from "../editor/language.ts";
import type { Engine } from "../engine/engine.ts";
import { append, type Chunk } from "../engine/messages.ts";
import { render } from "../output/render.ts";
import type { Store } from "./store.ts";

/** What a cell needs of its notebook. */
export interface Owner {
  readonly engine: Engine;
  readonly store: Store;
  /** Moves the focus to a neighbour, and says whether there is one. */
  leave(cell: Cell, direction: -1 | 1): boolean;
  goOnFrom(cell: Cell): void;
  cellsChanged(): void;
}

const UNFINISHED =
  "|syntax error: a definition is not closed by ) on a line of its own, or by }}\n";

export class Cell {
  readonly element: HTMLElement;
  readonly tools = keepingFocus(element("div", { class: "tools" }));
  protected readonly output = element("div", { class: "output", "aria-live": "polite" });
  private readonly editor: EditorView;
  private chunks: Chunk[] = [];
  /** The code that the output came from. */
  private codeRun: string | undefined;
  private runs = 0;

  constructor(
    readonly id: string,
    code: string,
    protected readonly owner: Owner,
    label = "J code",
  ) {
    const run = () => {
      owner.store.begin();
      void this.run();
    };
    this.editor = createEditor(code, label, owner.engine, {
      run,
      runAndGoOn: () => {
        run();
        this.goOn();
      },
      leave: (direction) => owner.leave(this, direction),
      changed: () => {
        this.markIfStale();
        owner.cellsChanged();
      },
    });
    const runOrStop = () => {
      if (this.runs > 0) owner.engine.stop();
      else run();
    };
    const input = element(
      "div",
      { class: "input" },
      iconButton("run", "Run", runOrStop),
      this.editor.dom,
      this.tools,
    );
    this.element = element("section", { class: "cell" }, input, this.output);
    if (matchMedia("(pointer: coarse)").matches) {
      this.editor.contentDOM.addEventListener(
        "focus",
        () => {
          input.after(symbolKeys(this.editor, owner.engine));
        },
        { once: true },
      );
    }
  }

  get code(): string {
    return this.editor.state.doc.toString();
  }

  set code(insert: string) {
    this.editor.dispatch({ changes: { from: 0, to: this.editor.state.doc.length, insert } });
  }

  focus(): void {
    this.editor.dispatch({ selection: { anchor: this.editor.state.doc.length } });
    this.editor.focus();
    this.editor.dom.scrollIntoView({ block: "nearest" });
  }

  /** Shows the output of an earlier run. */
  show(code: string, chunks: Chunk[]): void {
    [this.codeRun, this.chunks] = [code, chunks];
    this.output.replaceChildren(...chunks.map(render));
    this.markIfStale();
  }

  /** Says whether it ran, and without an error. */
  async run(): Promise<boolean> {
    const code = this.code;
    let hasBegun = false;
    // The old output stays until there is new, so that the page does not jump.
    const begin = () => {
      if (!hasBegun) this.show(code, []);
      hasBegun = true;
    };
    this.countRuns(1);
    const outcome = await this.execute(code, (chunk) => {
      begin();
      this.print(chunk);
    });
    this.countRuns(-1);
    if (outcome === undefined) return false;
    begin();
    this.save();
    if (this.element.nextElementSibling?.contains(document.activeElement)) {
      document.activeElement?.scrollIntoView({ block: "nearest" });
    }
    return outcome;
  }

  save(): void {
    if (this.codeRun !== undefined)
      this.owner.store.set("output", this.id, { code: this.codeRun, chunks: this.chunks });
  }

  destroy(): void {
    this.editor.destroy();
  }

  protected goOn(): void {
    this.owner.goOnFrom(this);
  }

  protected async execute(
    code: string,
    print: (chunk: Chunk) => void,
  ): Promise<boolean | undefined> {
    if (!endsInDefinition(code)) return this.owner.engine.run(code, print);
    print({ kind: "error", text: UNFINISHED });
    return false;
  }

  private print(chunk: Chunk): void {
    const count = this.chunks.length;
    append(this.chunks, chunk);
    if (this.chunks.length === count) this.output.lastChild?.remove();
    this.output.append(...this.chunks.slice(-1).map(render));
  }

  private countRuns(change: number): void {
    this.runs += change;
    this.element.ariaBusy = String(this.runs > 0);
    const button = this.element.querySelector<HTMLElement>(".run");
    if (button) button.title = button.ariaLabel = this.runs > 0 ? "Stop this cell" : "Run";
  }

  private markIfStale(): void {
    this.element.classList.toggle(
      "stale",
      this.codeRun !== undefined && this.codeRun !== this.code,
    );
  }
}
