// Reads the lessons of the manual. `cargo test` checks the same Markdown, so they cannot go stale.

import { readdirSync, readFileSync } from "node:fs";
import { marked, type Token, type Tokens } from "marked";
import type { Example, Exercise, Lesson, Section } from "../src/page/lesson.ts";

const FOLDER = new URL("../../../docs/lessons/", import.meta.url);
const PROMPT = "   ";

function isCode(token: Token): token is Tokens.Code {
  return token.type === "code" && token.lang === "j";
}

/** A row of numbers, boxes or a picture may start with three spaces too. */
function isSentence(line: string): boolean {
  return /^ {3}\S/.test(line) && /[^\d_.r ]/.test(line) && !/[─-⣿]/.test(line);
}

/** A sentence that prints nothing shares a cell with the next. A block without prompts is one cell. */
function examplesIn(block: string): Example[] {
  if (!block.startsWith(PROMPT)) return [{ code: block, output: "" }];
  const examples: Example[] = [];
  for (const line of block.split("\n")) {
    const last = examples.at(-1);
    if (last && !isSentence(line)) last.output += `${line}\n`;
    else if (last?.output === "") last.code += `\n${line.slice(PROMPT.length)}`;
    else examples.push({ code: line.slice(PROMPT.length), output: "" });
  }
  return examples;
}

/** The blocks inside `<details>`: an answer, and then the sentences that any answer must pass. */
function exerciseOf([answer, checks]: Tokens.Code[], file: string): Exercise {
  const name = /^(\w+)=:/.exec(answer?.text ?? "")?.[1];
  if (!answer || !checks || !name)
    throw new Error(`${file}: an exercise needs a definition, and then a block of checks`);
  return { name, answer: answer.text, checks: examplesIn(checks.text) };
}

function readLesson(file: string): Lesson {
  const tokens = marked.lexer(readFileSync(new URL(file, FOLDER), "utf8"));
  const sections: Section[] = [];
  let hidden: Tokens.Code[] | undefined;
  for (const token of tokens) {
    const last = sections.at(-1);
    if (token.type === "html" && token.raw.startsWith("<details>")) {
      hidden = [];
    } else if (hidden && token.type === "html" && token.raw.startsWith("</details>")) {
      sections.push({ exercise: exerciseOf(hidden, file) });
      hidden = undefined;
    } else if (hidden) {
      if (isCode(token)) hidden.push(token);
    } else if (isCode(token)) {
      sections.push(...examplesIn(token.text).map((example) => ({ example })));
    } else if (last && "html" in last) {
      last.html += marked.parser([token]);
    } else if (token.type !== "space") {
      sections.push({ html: marked.parser([token]) });
    }
  }
  const title = /^# (.+)/.exec(tokens[0]?.raw ?? "")?.[1];
  if (!title) throw new Error(`${file}: a lesson starts with its title`);
  return { name: file.replace(/^\d+-|\.md$/g, ""), title, sections };
}

export function readLessons(): Lesson[] {
  return readdirSync(FOLDER)
    .filter((file) => file.endsWith(".md"))
    .sort()
    .map(readLesson);
}
