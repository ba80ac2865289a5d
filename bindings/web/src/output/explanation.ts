// Reads what `)explain` prints, as a tree. Text in any other form gives none, and is shown as it is.

export interface Part {
  /** J: a verb, a modifier or a noun. */
  word: string;
  /** What it is called. */
  name?: string;
  result?: { step: number; shape: string; value: string };
  parts: Part[];
  /** The steps within this one, such as the lines of a definition. */
  inside?: { title: string; trees: Part[] };
}

export interface Explanation {
  trees: Part[];
  /** The lines that follow the tree. */
  remarks: string[];
}

const STEP = /^(?:(\d+)\.)? +((?:│ )*)(.*\S) {2,}(\S.*?) *$/;
const NUMBERS = String.raw`[_\d][\w.]*(?: [_\d][\w.]*)*`;
const NOUN = String.raw`${NUMBERS}|[a-zA-Z]\w*|'(?:[^']|'')*'`;
const RIGHT_ARGUMENT = new RegExp(String.raw`^(.+?) (${NOUN})$`);
const LEFT_ARGUMENT = new RegExp(String.raw`^(${NOUN}) ([^\d_].*|\d+[^\d ].*)$`);

export function readExplanation(text: string): Explanation | undefined {
  const lines = text.trimEnd().split("\n");
  return /^ +step +shape +value$/.test(lines[0] ?? "") ? readSteps(lines) : readVerb(lines);
}

/** A verb, a blank line, its tree, and perhaps a blank line and its explicit forms. */
function readVerb(lines: string[]): Explanation | undefined {
  const [, drawn, ...remarks] = lines.join("\n").split("\n\n");
  const rows = drawn?.split("\n").filter((row) => !row.startsWith("  ") || /[├└]/.test(row));
  if (!rows || !/^[├└]─ /.test(rows[1] ?? "")) return undefined;
  const trees: Part[] = [];
  const open = [trees];
  for (const row of rows) {
    const [, branch = "", rest = ""] = /^((?:[│ ] {2})*[├└]─ )?(.*)$/.exec(row) ?? [];
    const [word = "", ...names] = rest.split(/ {2,}/);
    const part: Part = { word, name: names.join(" / "), parts: [] };
    const depth = branch.length / 3;
    const siblings = open[depth];
    if (!siblings) return undefined;
    siblings.push(part);
    open.splice(depth + 1, Infinity, part.parts);
  }
  return { trees, remarks: remarks.flatMap((remark) => remark.split("\n")) };
}

/**
 * A table with a row for each step, in the order in which they ran. What happens inside a step
 * comes before it, set in by a bar, under a heading that has no number.
 */
function readSteps([heading = "", ...rows]: string[]): Explanation | undefined {
  const [shapeColumn, valueColumn] = [heading.indexOf("shape"), heading.indexOf("value")];
  /** For each depth, the steps that no other has used yet. */
  const unused: Part[][] = [];
  let last: Part["result"];
  for (const row of rows) {
    const value = row.slice(valueColumn);
    if (last && /^[ │]*$/.test(row.slice(0, valueColumn))) {
      last.value += `\n${value}`;
      continue;
    }
    const [, number, bars = "", phrase, name] = STEP.exec(row.slice(0, shapeColumn)) ?? [];
    if (!phrase || !name) return undefined;
    const depth = bars.length / 2;
    const siblings = (unused[depth] ??= []);
    if (!number) {
      siblings.push({ word: phrase, name, parts: [] });
      continue;
    }
    last = { step: Number(number), shape: row.slice(shapeColumn, valueColumn).trim(), value };
    const [trees] = unused.splice(depth + 1);
    const inside = trees && { title: siblings.pop()?.name ?? "", trees };
    const [word, nouns] = /^line \d+$/.test(name) ? [phrase, []] : takeApart(phrase);
    // The left argument is the later to be computed, in a sentence and in a fork.
    const parts = nouns.map((noun) => sourceOf(noun, siblings));
    siblings.push({ word, name, result: last, parts, inside });
  }
  return { trees: unused.flat(), remarks: [] };
}

/** The verb of a step, and its arguments. */
function takeApart(phrase: string): [string, string[]] {
  const [, rest, right] = RIGHT_ARGUMENT.exec(phrase) ?? [];
  if (!rest || !right) return [phrase, []];
  const [, left, verb] = LEFT_ARGUMENT.exec(rest) ?? [];
  return left && verb && !verb.startsWith(": ") ? [verb, [left, right]] : [rest, [right]];
}

/** The latest step that gave an argument and has not been used yet, or else the argument itself. */
function sourceOf(noun: string, unused: Part[]): Part {
  const spellings = ({ step, value }: NonNullable<Part["result"]>) => [
    `step${String(step)}`,
    value,
    `'${value.replaceAll("'", "''")}'`,
  ];
  const at = unused.findLastIndex(({ result }) => result && spellings(result).includes(noun));
  return (at < 0 ? undefined : unused.splice(at, 1)[0]) ?? { word: noun, parts: [] };
}
