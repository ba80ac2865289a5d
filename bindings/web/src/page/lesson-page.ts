// A lesson as a page: its prose, with a cell for each example and exercise.

import { element, iconButton } from "../dom.ts";
import { Cell } from "./cell.ts";
import { ExerciseCell } from "./exercise.ts";
import type { Lesson, Section } from "./lesson.ts";
import { Notebook } from "./notebook.ts";
import type { Saved, Store } from "./store.ts";

export const LESSON_PREFIX = "#lesson=";

export class LessonPage extends Notebook {
  private readonly examples = new Map<Cell, string>();

  constructor(store: Store, saved: Saved, module: Promise<WebAssembly.Module>, lesson: Lesson) {
    super(store, saved, module);
    const next = LESSONS[LESSONS.indexOf(lesson) + 1];
    const onward = next
      ? element(
          "a",
          { href: LESSON_PREFIX + next.name },
          element("small", {}, "Next lesson"),
          next.title,
        )
      : element(
          "a",
          { href: "#" },
          element("small", {}, "That was the last lesson"),
          "Back to the pad",
        );
    this.element.append(
      ...lesson.sections.map((section) => this.build(section)),
      element("footer", {}, onward),
    );
    const howTo = "You can change any cell. Its arrow runs it, and so does Shift-Enter.";
    this.element.querySelector(".prose p")?.after(element("p", { class: "note" }, howTo));
  }

  /** The focus stays: the next cell may be a page of prose away from the result. */
  override goOnFrom(): void {
    this.store.begin();
  }

  protected override runsAtOnce(cell: Cell): boolean {
    return this.examples.get(cell) === cell.code;
  }

  private build(section: Section): HTMLElement {
    if ("html" in section) {
      const prose = element("div", { class: "prose" });
      // This is the manual's own text, made at build time.
      prose.innerHTML = section.html;
      return prose;
    }
    const original = "example" in section ? section.example.code : `${section.exercise.name}=: `;
    // A cell is known by its first text, so that changes to it outlast a new edition of the lesson.
    let id = original;
    while (this.cells.some((cell) => cell.id === id)) id += "\n";
    const code = this.saved.cells?.find((cell) => cell.id === id)?.code ?? original;
    const cell =
      "example" in section
        ? new Cell(id, code, this)
        : new ExerciseCell(id, code, this, section.exercise);
    if ("example" in section) {
      const restore = () => {
        cell.code = original;
        return cell.run();
      };
      cell.tools.append(
        this.linkButton(cell),
        iconButton("restore", "Put back the lesson's code", restore),
      );
      this.examples.set(cell, original);
    }
    this.cells.push(cell);
    return cell.element;
  }
}
