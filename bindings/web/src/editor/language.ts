// The interpreter's own reading of words. It runs in an instance on the page's thread, so that
// typing is coloured at once, even while the worker is busy.

import init, { isUnfinished, Painter } from "../../generated/minij.js";
import { element } from "../dom.ts";

export interface Stretch {
  from: number;
  to: number;
  style: string;
}

/** The style for each of the console's colour codes. */
const STYLES: Record<string, string> = {
  "36": "noun",
  "32": "verb",
  "33": "adverb",
  "35": "conjunction",
  "94": "control",
  "2": "comment",
  "31": "wrong",
  "1": "command",
  "1;7": "partner",
};
/** Longer text is left plain, since all of it is read again at each key. */
const LONGEST_PAINTED = 50_000;

let painter: Painter | undefined;
let lastNames = "{}";

/** Sends "change" when colours may have changed. */
export const colouring = new EventTarget();

export async function loadLanguage(module: Promise<WebAssembly.Module>): Promise<void> {
  await init({ module_or_path: await module });
  painter = new Painter();
  learnNames(lastNames);
}

export function learnNames(names: string): void {
  lastNames = names;
  painter?.learn(names);
  colouring.dispatchEvent(new Event("change"));
}

export function stretches(text: string, cursor?: number): Stretch[] {
  if (!painter || text.length > LONGEST_PAINTED) return [];
  const coded = JSON.parse(painter.paint(text, cursor)) as [number, number, string][];
  return coded.map(([from, to, code]) => ({ from, to, style: `j-${STYLES[code] ?? "plain"}` }));
}

/** J in colour, outside an editor. */
export function painted(text: string): HTMLElement {
  const code = element("code");
  let end = 0;
  for (const { from, to, style } of stretches(text)) {
    code.append(text.slice(end, from), element("span", { class: style }, text.slice(from, to)));
    end = to;
  }
  code.append(text.slice(end));
  return code;
}

/** The ends of the word at a place in a line, if there is help on it. */
export function topicAt(line: string, place: number): [number, number] | undefined {
  const [from, to] = painter?.topicAt(line, place) ?? [];
  return from === undefined || to === undefined ? undefined : [from, to];
}

export function endsInDefinition(text: string): boolean {
  return painter !== undefined && isUnfinished(text);
}
