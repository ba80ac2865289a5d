// The console's completion: names, control words, commands, and paths inside quotes.

import {
  acceptCompletion,
  autocompletion,
  type CompletionContext,
  type CompletionResult,
  currentCompletions,
  moveCompletionSelection,
  selectedCompletion,
} from "@codemirror/autocomplete";
import type { Extension } from "@codemirror/state";
import type { EditorView } from "@codemirror/view";
import type { Engine } from "../engine/engine.ts";

/** Shorter starts are completed only on request: most are whole words of J, such as `y` or `i.`. */
const SHORTEST_START = 2;

async function complete(
  engine: Engine,
  context: CompletionContext,
): Promise<CompletionResult | null> {
  const before = context.state.sliceDoc(0, context.pos);
  if (/NB\..*$/.test(before)) return null;
  const found = await engine.complete(before);
  if (!found) return null;
  const from = context.pos - found.length;
  const start = before.slice(from);
  const isOffered = start.length >= SHORTEST_START && found.words.some(([word]) => word !== start);
  if (!isOffered && !context.explicit) return null;
  const options = found.words.map(([label, kind]) =>
    kind ? { label, detail: kind, type: kind } : { label },
  );
  return { from, options, filter: false };
}

export function completion(engine: Engine): Extension {
  return autocompletion({
    override: [(context) => complete(engine, context)],
    // So that Enter runs what was typed, unless a word has been chosen.
    selectOnOpen: false,
    interactionDelay: 0,
    icons: false,
    optionClass: (option) => `j-${option.type ?? "plain"}`,
  });
}

/** Takes the chosen word, or else the first. Without a list, Tab moves the focus as usual. */
export function takeCompletion(view: EditorView): boolean {
  if (currentCompletions(view.state).length === 0) return false;
  if (!selectedCompletion(view.state)) moveCompletionSelection(true)(view);
  return acceptCompletion(view);
}
