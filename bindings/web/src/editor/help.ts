// What `)help` says of a word, beside the pointer or, on request, beside the cursor.

import { type Extension, StateEffect, StateField } from "@codemirror/state";
import { EditorView, hoverTooltip, showTooltip, type Tooltip } from "@codemirror/view";
import { element } from "../dom.ts";
import type { Engine } from "../engine/engine.ts";
import { painted, topicAt } from "./language.ts";

const LONGEST_HELP = 2000;

function card(help: string): HTMLElement {
  const [about = "", example] = help
    .slice(0, LONGEST_HELP)
    .trimEnd()
    .split(/^Example: +/m);
  const lines = about.trimEnd().split("\n");
  // A heading has columns, and the prose after it can be wrapped anew.
  const isHeading = (line: string) => /\S {2,}\S/.test(line);
  const [sentence = "", ...result] = example?.split("\n") ?? [];
  const prose = lines.filter((line) => !isHeading(line)).join(" ");
  return element(
    "div",
    { class: "help", role: "tooltip" },
    lines.some(isHeading) &&
      element("pre", { class: "heading" }, lines.filter(isHeading).join("\n")),
    prose !== "" && element("p", {}, prose),
    sentence !== "" &&
      element("pre", { class: "example" }, "   ", painted(sentence), ["", ...result].join("\n")),
  );
}

async function helpAt(engine: Engine, view: EditorView, place: number): Promise<Tooltip | null> {
  const text = view.state.doc;
  const line = text.lineAt(Math.max(place, 0));
  const span = topicAt(line.text, Math.max(place - line.from, 0));
  const help = span && (await engine.help(line.text.slice(...span).replace(/ /g, "")));
  if (!help || text !== view.state.doc) return null;
  return {
    pos: line.from + span[0],
    end: line.from + span[1],
    create: () => ({ dom: card(help) }),
  };
}

const show = StateEffect.define<Tooltip | null>();

const requested = StateField.define<Tooltip | null>({
  create: () => null,
  update(tooltip, change) {
    const effect = change.effects.find((effect) => effect.is(show));
    if (effect) return effect.value;
    return change.docChanged || change.selection ? null : tooltip;
  },
  provide: (field) => showTooltip.from(field),
});

export async function helpAtCursor(engine: Engine, view: EditorView): Promise<void> {
  const cursor = view.state.selection.main.head;
  const tooltip = (await helpAt(engine, view, cursor - 1)) ?? (await helpAt(engine, view, cursor));
  view.dispatch({ effects: show.of(tooltip) });
  if (tooltip) view.dispatch({ effects: announcement(view) });
}

function announcement(view: EditorView): StateEffect<string> {
  return EditorView.announce.of(view.dom.querySelector(".help")?.textContent ?? "");
}

export function closeHelp(view: EditorView): boolean {
  const isOpen = view.state.field(requested) !== null;
  if (isOpen) view.dispatch({ effects: show.of(null) });
  return isOpen;
}

export function help(engine: Engine): Extension {
  return [
    requested,
    hoverTooltip((view, place, side) => helpAt(engine, view, side < 0 ? place - 1 : place), {
      hideOnChange: true,
    }),
    EditorView.focusChangeEffect.of((_, hasFocus) => (hasFocus ? null : show.of(null))),
  ];
}
