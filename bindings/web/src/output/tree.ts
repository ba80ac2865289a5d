// An explanation, drawn: each verb above its arguments, with the value that it gave.

import { element } from "../dom.ts";
import { painted } from "../editor/language.ts";
import type { Explanation, Part } from "./explanation.ts";

function branch({ word, name, result, parts, inside }: Part): HTMLElement {
  const hasFailed = result?.shape === "" && result.value === "fails";
  const shape = result?.shape && (result.shape === "atom" ? "atom" : `shape ${result.shape}`);
  const node = element(
    "div",
    { class: `node${result ? " step" : ""}${hasFailed ? " failed" : ""}` },
    result &&
      element(
        "span",
        { class: "order", title: `Step ${String(result.step)}` },
        String(result.step),
      ),
    element("div", { class: "word" }, painted(word), name && element("small", {}, name)),
    inside && inset(inside.title, inside.trees),
    result && element("pre", { class: "value", title: shape || "" }, result.value),
    shape && shape !== "atom" && element("small", { class: "shape" }, shape),
  );
  return element(
    "li",
    {},
    node,
    parts.length > 0 && element("ul", { class: "parts" }, ...parts.map(branch)),
  );
}

function inset(title: string, trees: Part[]): HTMLElement {
  const summary = element("summary", {}, title);
  return element(
    "details",
    { class: "inside" },
    summary,
    element("div", { class: "forest" }, ...trees.map(root)),
  );
}

function root(tree: Part): HTMLElement {
  return element("ul", { class: "root" }, branch(tree));
}

function remark(line: string): HTMLElement {
  const [, heading, form] = /^(With [^:]*: )(.*)$/.exec(line) ?? [];
  return element("p", { class: "remark" }, heading ?? line, form && painted(form));
}

export function drawExplanation({ trees, remarks }: Explanation, text: string): HTMLElement {
  const drawing = element(
    "div",
    { class: "tree", tabindex: "0" },
    element("div", { class: "forest" }, ...trees.map(root)),
  );
  // The first level is shown at once, and deeper ones on request.
  for (const inside of drawing.querySelectorAll<HTMLDetailsElement>(".inside:not(.inside .inside)"))
    inside.open = true;
  // The root is in the middle, which on a narrow screen may be out of sight.
  requestAnimationFrame(
    () => (drawing.scrollLeft = (drawing.scrollWidth - drawing.clientWidth) / 2),
  );
  return element(
    "div",
    { class: "explanation" },
    drawing,
    ...remarks.map(remark),
    element(
      "details",
      {},
      element("summary", {}, "As text"),
      element("pre", { class: "printed" }, text),
    ),
  );
}
