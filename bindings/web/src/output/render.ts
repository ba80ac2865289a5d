// What a cell shows of each kind of output. Nothing that J prints is ever read as markup.

import { button, download, element, icon } from "../dom.ts";
import type { Chunk } from "../engine/messages.ts";
import { readExplanation } from "./explanation.ts";
import { drawExplanation } from "./tree.ts";

/** The paper, the ink and the grid of a chart, on the page's own background. */
const CHART_STYLE = `<style>
svg > rect:first-of-type { fill: none }
text { font-size: 24px }
@media (prefers-color-scheme: dark) {
  text { fill: #d9dce3 }
  [stroke="#282828"] { stroke: #aab0bd }
  [stroke="#E1E1E1"] { stroke: #333946 }
}</style>`;

/** `)help` ends with the keys of a terminal. */
const TERMINAL_KEYS = /^Tab completes, Up recalls.*\nCtrl-C clears.*\n/m;

function errorLine(line: string, index: number): HTMLElement {
  const [, bar = "", text = ""] = /^(\|?)(.*)$/s.exec(line) ?? [];
  const [, indent, carets, place] = /^( +)(\^+)(.*)$/s.exec(text) ?? [];
  const style = text.startsWith("hint: ") ? "hint" : index === 0 ? "cause" : "call";
  const parts = carets ? [indent, element("b", {}, carets), element("i", {}, place)] : [text];
  return element("span", { class: style }, element("span", { class: "bar" }, bar), ...parts);
}

function picture(svg: string): HTMLElement {
  // As an image, SVG can run no script and fetch nothing.
  const styled = svg.replace(/<\/svg>\s*$/, `${CHART_STYLE}</svg>`);
  const src = `data:image/svg+xml,${encodeURIComponent(styled)}`;
  const save = (): void => {
    download("picture.svg", svg);
  };
  return element(
    "figure",
    {},
    element("img", { src, alt: "The picture that this cell draws", width: "1200", height: "900" }),
    button({}, save, icon("download"), "Download"),
  );
}

/** The lines that part the sentence, the right output and the wrong one are prose. */
function verdict(kind: string, text: string): HTMLElement {
  const pieces = text.split(/\n(should give|and yours gives)\n|(?<=^Not yet.*)\n/);
  const shown = (piece: string | undefined, at: number) =>
    piece && element(at % 2 === 1 || at === 0 ? "p" : "pre", {}, piece);
  return element("div", { class: `verdict ${kind}` }, ...pieces.map(shown));
}

export function render({ kind, text }: Chunk): HTMLElement {
  const explanation = kind === "explanation" ? readExplanation(text) : undefined;
  if (explanation) return drawExplanation(explanation, text);
  switch (kind) {
    case "picture":
      return picture(text);
    case "note":
      return element("p", { class: "note" }, text);
    case "right":
    case "wrong":
      return verdict(kind, text);
    case "error": {
      const style = text.startsWith("|hint: ") ? "printed report" : "printed report error";
      return element("pre", { class: style }, ...text.split(/(?<=\n)/).map(errorLine));
    }
    default: {
      const shown = text.replace(TERMINAL_KEYS, "The ? button lists the keys.\n");
      // One line is a list or a string. Several may be a table, which wrapping would spoil.
      return element("pre", { class: /\n./.test(shown) ? "printed" : "printed line" }, shown);
    }
  }
}
