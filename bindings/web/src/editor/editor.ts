// The editor of one cell, with its keys.

import {
  defaultKeymap,
  history,
  historyKeymap,
  insertNewlineKeepIndent,
} from "@codemirror/commands";
import { type Command, EditorView, type KeyBinding, keymap, placeholder } from "@codemirror/view";
import { button, element, keepingFocus } from "../dom.ts";
import type { Engine } from "../engine/engine.ts";
import { colours } from "./colours.ts";
import { completion, takeCompletion } from "./completion.ts";
import { closeHelp, help, helpAtCursor } from "./help.ts";
import { endsInDefinition } from "./language.ts";

export interface Actions {
  run(): void;
  runAndGoOn(): void;
  /** Moves the focus to the cell before or after, and says whether there is one. */
  leave(direction: -1 | 1): boolean;
  changed(): void;
}

/** What J is written with, and a phone's keyboard hides. */
const SYMBOLS = ". : =: ( ) + - * % / \\ # $ ' \" _ , ; [ ] { } @ & ^ < > = | ~ ! ? `".split(" ");

function keys(engine: Engine, actions: Actions): KeyBinding[] {
  const always =
    (act: (view: EditorView) => unknown): Command =>
    (view) => {
      act(view);
      return true;
    };
  const leave =
    (direction: -1 | 1): Command =>
    (view) => {
      const cursor = view.state.selection.main;
      const top = (place: number) => view.coordsAtPos(place)?.top ?? 0;
      const isAtEdge =
        Math.abs(top(cursor.head) - top(direction < 0 ? 0 : view.state.doc.length)) < 5;
      return cursor.empty && isAtEdge && actions.leave(direction);
    };
  const enter = (view: EditorView) => {
    const text = view.state.doc;
    if (text.lines > 1 || endsInDefinition(text.toString())) insertNewlineKeepIndent(view);
    else actions.runAndGoOn();
  };
  return [
    { key: "Enter", run: always(enter) },
    {
      key: "Shift-Enter",
      run: always(() => {
        actions.runAndGoOn();
      }),
    },
    {
      key: "Mod-Enter",
      run: always(() => {
        actions.run();
      }),
    },
    { key: "Alt-Enter", run: insertNewlineKeepIndent },
    { key: "Tab", run: takeCompletion },
    { key: "F1", run: always((view) => helpAtCursor(engine, view)) },
    { key: "Escape", run: closeHelp },
    { key: "ArrowUp", run: leave(-1) },
    { key: "ArrowDown", run: leave(1) },
  ];
}

export function createEditor(
  code: string,
  label: string,
  engine: Engine,
  actions: Actions,
): EditorView {
  return new EditorView({
    doc: code,
    extensions: [
      history(),
      colours,
      completion(engine),
      help(engine),
      keymap.of([...keys(engine, actions), ...defaultKeymap, ...historyKeymap]),
      placeholder("Type a sentence, and press Enter"),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": label }),
      EditorView.updateListener.of((update) => {
        if (update.docChanged) actions.changed();
      }),
    ],
  });
}

/** Keys for a touch screen, where nothing can be hovered over either. */
export function symbolKeys(view: EditorView, engine: Engine): HTMLElement {
  const key = (label: string, act: () => unknown) => button({ tabindex: "-1" }, act, label);
  const typing = (text: string) => () => {
    view.dispatch(view.state.replaceSelection(text), { userEvent: "input.type" });
  };
  const row = element(
    "div",
    { class: "symbols" },
    key("help", () => helpAtCursor(engine, view)),
    ...SYMBOLS.map((symbol) => key(symbol, typing(symbol))),
    key("new line", typing("\n")),
  );
  return keepingFocus(row);
}
