// Reads what `)explain` prints, as a tree. Text in any other form gives none, and is shown as it is.

export interface Part {
  /** J: a verb, a modifier or a noun. */
  word: string;
  /** What it is called. */
  name?: string;
  result?: { step: number; shape: string; value: string };
  parts: Part[];
}

export interface Explanation {
  trees: Part[];
  /** The lines that follow the tree. */
  remarks: string[];
}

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

/** A table with a row for each step, in the order in which they ran. */
function readSteps([heading = "", ...rows]: string[]): Explanation | undefined {
  const [shapeColumn, valueColumn] = [heading.indexOf("shape"), heading.indexOf("value")];
  const steps: Part[] = [];
  const unused: Part[] = [];
  for (const row of rows) {
    const [start, value] = [row.slice(0, shapeColumn), row.slice(valueColumn)];
    const last = steps.at(-1)?.result;
    if (last && row.slice(0, valueColumn).trim() === "") {
      last.value += `\n${value}`;
      continue;
    }
    const [, number, phrase, name] = /^(\d+)\. +(.*\S) {2,}(\S.*?) {2,}$/.exec(start) ?? [];
    if (!phrase || !name) return undefined;
    const result = {
      step: Number(number),
      shape: row.slice(shapeColumn, valueColumn).trim(),
      value,
    };
    const [word, nouns] = takeApart(phrase);
    // The left argument is the later to be computed in a sentence, and in a fork too.
    const step = { word, name, result, parts: nouns.map((noun) => sourceOf(noun, unused)) };
    steps.push(step);
    unused.push(step);
  }
  return { trees: unused, remarks: [] };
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
