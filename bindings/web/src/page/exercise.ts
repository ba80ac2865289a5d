// A cell whose code is an answer, checked against the sentences that the manual's own answer passes.

import { sameOutput } from "../../generated/minij.js";
import { button, element } from "../dom.ts";
import { painted } from "../editor/language.ts";
import type { Chunk } from "../engine/messages.ts";
import { Cell, type Owner } from "./cell.ts";
import type { Example, Exercise } from "./lesson.ts";

export class ExerciseCell extends Cell {
  constructor(
    id: string,
    code: string,
    owner: Owner,
    private readonly exercise: Exercise,
  ) {
    super(id, code, owner, `Your answer, which defines ${exercise.name}`);
    const check = (): Promise<boolean> => {
      owner.store.begin();
      return this.run();
    };
    const answer = element(
      "details",
      { class: "answer" },
      element("summary", {}, "Show an answer"),
    );
    answer.addEventListener("toggle", () => {
      answer.querySelector("pre")?.remove();
      if (answer.open) answer.append(element("pre", {}, painted(exercise.answer)));
    });
    this.element.classList.add("exercise");
    this.element.append(
      element("div", { class: "actions" }, button({ class: "primary" }, check, "Check"), answer),
    );
  }

  /** The focus stays, since the answer may need another try. */
  protected override goOn(): void {
    this.focus();
  }

  protected override async execute(
    code: string,
    print: (chunk: Chunk) => void,
  ): Promise<boolean | undefined> {
    const { name, checks } = this.exercise;
    if (code.trim() === `${name}=:`) {
      print({ kind: "wrong", text: `Write your answer after ${name}=:` });
      return false;
    }
    // An earlier answer must not pass for this one.
    if (!(await this.owner.engine.run(`4!:55 < '${name}'`, () => undefined))) return undefined;
    const outcome = await super.execute(code, print);
    if (!outcome) return outcome;
    for (const check of checks) {
      const fault = await this.faultOf(check);
      if (fault === undefined) continue;
      print({ kind: "wrong", text: fault });
      return false;
    }
    print({
      kind: "right",
      text: `Right. It passes ${checks.length > 1 ? `all ${String(checks.length)} checks` : "the check"}.`,
    });
    return true;
  }

  private async faultOf({ code, output }: Example): Promise<string | undefined> {
    let printed = "";
    const keep = ({ kind, text }: Chunk) =>
      (printed += kind === "picture" ? "(a picture)\n" : text);
    const outcome = await this.owner.engine.run(code, keep, false);
    if (outcome === undefined) return "The check was stopped.";
    if (sameOutput(printed, output)) return undefined;
    return `Not yet. The sentence\n   ${code}\nshould give\n${output}and yours gives\n${printed}`;
  }
}
