// A page whose cells the user adds and removes: the pad, or the code of a link.

import { button, type Child, element, icon, iconButton } from "../dom.ts";
import { Cell } from "./cell.ts";
import { Notebook } from "./notebook.ts";
import { notice } from "./notice.ts";
import type { Saved, Store } from "./store.ts";

function newId(): string {
  return crypto.getRandomValues(new Uint32Array(2)).join("-");
}

export class Pad extends Notebook {
  private readonly list = element("div");

  constructor(
    store: Store,
    saved: Saved,
    module: Promise<WebAssembly.Module>,
    introduction: Child[],
    private readonly firstCells: string[],
  ) {
    super(store, saved, module);
    const cells = saved.cells ?? [...firstCells, ""].map((code, at) => ({ id: String(at), code }));
    for (const { id, code } of cells) this.place(this.create(id, code), this.cells.length);
    this.saveCells();
    const add = () => {
      this.insert(this.create(newId(), ""), this.cells.length);
    };
    this.element.append(
      element("header", {}, ...introduction),
      this.list,
      button({ class: "add" }, add, icon("add"), "Add a cell"),
    );
  }

  override goOnFrom(cell: Cell): void {
    if (!this.leave(cell, 1) && cell.code.trim() !== "")
      this.insert(this.create(newId(), ""), this.cells.length);
  }

  protected override runsAtOnce(cell: Cell): boolean {
    return !this.saved.cells && this.firstCells.includes(cell.code);
  }

  private create(id: string, code: string): Cell {
    const cell = new Cell(id, code, this);
    const addBelow = () => {
      this.insert(this.create(newId(), ""), this.cells.indexOf(cell) + 1);
    };
    const remove = () => {
      this.remove(cell);
    };
    cell.tools.append(
      this.linkButton(cell),
      iconButton("add", "Add a cell below", addBelow),
      iconButton("remove", "Remove this cell", remove),
    );
    return cell;
  }

  private place(cell: Cell, at: number): void {
    this.list.insertBefore(cell.element, this.cells[at]?.element ?? null);
    this.cells.splice(at, 0, cell);
  }

  private insert(cell: Cell, at: number): void {
    this.place(cell, at);
    this.cellsChanged();
    cell.focus();
  }

  private remove(cell: Cell): void {
    const at = this.cells.indexOf(cell);
    if (!this.leave(cell, 1)) this.leave(cell, -1);
    this.cells.splice(at, 1);
    cell.element.remove();
    this.store.set("output", cell.id, undefined);
    this.cellsChanged();
    if (cell.code.trim() === "") return;
    notice("The cell is removed.", () => {
      this.insert(cell, at);
      cell.save();
    });
  }
}
