// One page of cells, with a workspace and files of its own.

import { byId, element, iconButton } from "../dom.ts";
import { learnNames } from "../editor/language.ts";
import { Engine } from "../engine/engine.ts";
import { Cell, type Owner } from "./cell.ts";
import { ExerciseCell } from "./exercise.ts";
import { listFiles } from "./files.ts";
import { linkTo } from "./link.ts";
import { notice } from "./notice.ts";
import type { Saved, Store } from "./store.ts";

export abstract class Notebook implements Owner {
  readonly element = element("article");
  readonly engine: Engine;
  protected cells: Cell[] = [];

  constructor(
    readonly store: Store,
    protected readonly saved: Saved,
    module: Promise<WebAssembly.Module>,
  ) {
    this.engine = new Engine(module, saved.disk, saved.journal, {
      namesChanged: learnNames,
      journalChanged: (journal) => {
        store.set("journal", "", journal);
      },
      filesChanged: (written, erased) => {
        for (const path of erased) store.set("file", path, undefined);
        for (const [path, bytes] of written) store.set("file", path, bytes);
        listFiles(this);
      },
      busyChanged: (isBusy) => {
        document.body.classList.toggle("busy", isBusy);
        byId("stop").ariaDisabled = String(!isBusy);
      },
      notice,
    });
  }

  /** Shows the outputs that were kept, and runs the page's own code where there is none. */
  resume(): void {
    for (const cell of this.cells) {
      const output = this.saved.outputs.get(cell.id);
      if (output) cell.show(output.code, output.chunks);
      else if (this.runsAtOnce(cell)) void cell.run();
    }
  }

  /** Runs the cells in order. An answer is checked only on request. */
  runAll(): void {
    this.store.begin();
    for (const cell of this.cells) if (!(cell instanceof ExerciseCell)) void cell.run();
  }

  /** The code of every cell, as one script. */
  get script(): string {
    const examples = this.cells.filter(
      (cell) => !(cell instanceof ExerciseCell) && cell.code.trim() !== "",
    );
    return examples.map((cell) => cell.code).join("\n");
  }

  close(): void {
    this.store.close();
    this.engine.close();
    for (const cell of this.cells) cell.destroy();
  }

  leave(cell: Cell, direction: -1 | 1): boolean {
    const neighbour = this.cells[this.cells.indexOf(cell) + direction];
    neighbour?.focus();
    return neighbour !== undefined;
  }

  cellsChanged(): void {
    this.store.begin();
    this.saveCells();
  }

  abstract goOnFrom(cell: Cell): void;

  protected abstract runsAtOnce(cell: Cell): boolean;

  protected saveCells(): void {
    this.store.set(
      "cells",
      "",
      this.cells.map(({ id, code }) => ({ id, code })),
    );
  }

  protected linkButton(cell: Cell): HTMLElement {
    return iconButton("link", "Copy a link to this cell", () => share(cell.code));
  }
}

export async function share(code: string): Promise<void> {
  const link = linkTo(code);
  try {
    await navigator.clipboard.writeText(link);
    notice("The link is copied. It opens and runs the code.");
  } catch {
    prompt("This link opens and runs the code:", link);
  }
}
