// The console's colours in an editor, and the partner of the parenthesis at the cursor.

import {
  Decoration,
  type DecorationSet,
  type EditorView,
  ViewPlugin,
  type ViewUpdate,
} from "@codemirror/view";
import { colouring, stretches } from "./language.ts";

function decorate(view: EditorView): DecorationSet {
  const cursor = view.hasFocus ? view.state.selection.main.head : undefined;
  const found = stretches(view.state.doc.toString(), cursor);
  return Decoration.set(
    found.map(({ from, to, style }) => Decoration.mark({ class: style }).range(from, to)),
  );
}

class Colours {
  decorations: DecorationSet;
  private frame: number | undefined;

  constructor(private readonly view: EditorView) {
    this.decorations = decorate(view);
    colouring.addEventListener("change", this);
  }

  /** A script that defines many names repaints once. */
  handleEvent(): void {
    this.frame ??= requestAnimationFrame(() => {
      this.frame = undefined;
      this.view.dispatch({});
    });
  }

  update(update: ViewUpdate): void {
    if (update.transactions.length > 0 || update.focusChanged)
      this.decorations = decorate(update.view);
  }

  destroy(): void {
    colouring.removeEventListener("change", this);
    if (this.frame !== undefined) cancelAnimationFrame(this.frame);
  }
}

export const colours = ViewPlugin.fromClass(Colours, {
  decorations: (plugin) => plugin.decorations,
});
