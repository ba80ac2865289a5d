// The work on one page, kept in the browser's IndexedDB.

import type { Chunk, Disk } from "../engine/messages.ts";
import { notice } from "./notice.ts";

export interface SavedCell {
  id: string;
  code: string;
}

interface Records {
  cells: SavedCell[];
  journal: string[];
  output: { code: string; chunks: Chunk[] };
  file: Uint8Array<ArrayBuffer> | null;
}

type Key = [page: string, kind: keyof Records, name: string];

export interface Saved {
  cells: SavedCell[] | undefined;
  journal: string[];
  outputs: Map<string, Records["output"]>;
  disk: Disk;
}

const TABLE = "work";
/** Carries the name of a page to the other tabs whenever it is saved. */
export const otherTabs = new BroadcastChannel("minij");
let database: Promise<IDBDatabase> | undefined;

function outcome<T>(request: IDBRequest<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => {
      resolve(request.result);
    };
    request.onerror = () => {
      reject(request.error ?? new Error("no cause was given"));
    };
  });
}

async function open(): Promise<IDBDatabase> {
  const request = indexedDB.open("minij");
  request.onupgradeneeded = () => request.result.createObjectStore(TABLE);
  return outcome(request);
}

export class Store {
  private database: IDBDatabase | undefined;
  /** Changes wait here until the user has done something, so that a mere visit stores nothing. */
  private readonly waiting = new Map<string, [Key, unknown]>();
  private state: "waiting" | "saving" | "closed" = "waiting";
  private hasComplained = false;

  constructor(readonly page: string) {}

  private get everything(): IDBKeyRange {
    return IDBKeyRange.bound([this.page], [this.page, []]);
  }

  async load(): Promise<Saved> {
    let records: [Key, unknown][] = [];
    try {
      this.database = await (database ??= open());
      const table = this.database.transaction(TABLE).objectStore(TABLE);
      const [keys, values] = await Promise.all([
        outcome(table.getAllKeys(this.everything)),
        outcome<unknown[]>(table.getAll(this.everything)),
      ]);
      records = keys.map((key, at) => [key as Key, values[at]]);
    } catch {
      // Saving fails too, and says so once there is work to lose.
      this.database = undefined;
    }
    const all = <Kind extends keyof Records>(kind: Kind) =>
      new Map(
        records
          .filter(([key]) => key[1] === kind)
          .map(([key, value]) => [key[2], value as Records[Kind]]),
      );
    return {
      cells: all("cells").get(""),
      journal: all("journal").get("") ?? [],
      outputs: all("output"),
      disk: all("file"),
    };
  }

  /** Stores a record, or without a value removes it. */
  set<Kind extends keyof Records>(
    kind: Kind,
    name: string,
    value: Records[Kind] | undefined,
  ): void {
    if (this.state === "closed") return;
    this.waiting.set(`${kind} ${name}`, [[this.page, kind, name], value]);
    if (this.state === "saving") this.flush();
  }

  /** Says that the user has done something worth keeping. */
  begin(): void {
    if (this.state !== "waiting") return;
    this.state = "saving";
    this.flush();
  }

  close(): void {
    this.state = "closed";
  }

  erase(): void {
    this.close();
    this.write((table) => table.delete(this.everything));
  }

  private flush(): void {
    this.write((table) => {
      for (const [key, value] of this.waiting.values()) {
        if (value === undefined) table.delete(key);
        else table.put(value, key);
      }
    });
    this.waiting.clear();
  }

  private write(change: (table: IDBObjectStore) => void): void {
    try {
      if (!this.database) throw new Error("it has no storage for this site");
      const transaction = this.database.transaction(TABLE, "readwrite");
      transaction.onabort = () => {
        this.complain(transaction.error);
      };
      transaction.oncomplete = () => {
        otherTabs.postMessage(this.page);
      };
      change(transaction.objectStore(TABLE));
      // Otherwise a reload straight after a key could come first.
      transaction.commit();
    } catch (error) {
      this.complain(error);
    }
  }

  private complain(error: unknown): void {
    const cause = (error instanceof Error && error.message) || "its storage is full";
    if (!this.hasComplained)
      notice(`The browser cannot keep your work for the next visit: ${cause}`);
    this.hasComplained = true;
  }
}
