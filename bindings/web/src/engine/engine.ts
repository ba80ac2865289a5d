// The interpreter as the page sees it. Requests take turns, and a worker that traps or will not
// stop is replaced by one that has the same files and has run the journal again.

import type { Chunk, Completions, Disk, Report, Requests } from "./messages.ts";
import { StopSignal } from "./stop.ts";

/** Milliseconds for which Stop waits before it ends the worker. */
const PATIENCE = 2000;
const LONGEST_JOURNAL = 5000;

export interface Observer {
  namesChanged(names: string): void;
  journalChanged(journal: string[]): void;
  filesChanged(written: Disk, erased: string[]): void;
  busyChanged(isBusy: boolean): void;
  notice(text: string): void;
}

/** The end of a worker. The message is the report that a cell shows. */
class Breakdown extends Error {}

function trapped(cause: string): Breakdown {
  const isDeep = /call stack|recursion/i.test(cause);
  return new Breakdown(
    isDeep ? "stack error: the calls or the boxes nest too deeply" : `system error: ${cause}`,
  );
}

type Answer<Method extends keyof Requests> = Awaited<ReturnType<Requests[Method]>>;

export class Engine {
  private worker: Worker | undefined;
  private lastTurn: Promise<unknown> = Promise.resolve();
  private asked: PromiseWithResolvers<unknown> | undefined;
  private signal: StopSignal | undefined;
  private running: { print: (chunk: Chunk) => void; isRemembered: boolean } | undefined;
  /** Counts the presses of Stop, so that a run which was waiting at the time can tell. */
  private stops = 0;
  private busyTurns = 0;
  private isClosed = false;

  constructor(
    private readonly module: Promise<WebAssembly.Module>,
    readonly disk: Disk,
    private journal: string[],
    private readonly observer: Observer,
  ) {
    void this.busyTurn(() => this.ready()).catch(() => undefined);
  }

  /** Gives whether the code ran without an error, or nothing if Stop came before its turn. */
  run(
    code: string,
    print: (chunk: Chunk) => void,
    isRemembered = true,
  ): Promise<boolean | undefined> {
    const stops = this.stops;
    return this.busyTurn(async () => {
      try {
        if (stops === this.stops) await this.ready();
        if (stops !== this.stops) return undefined;
        this.running = { print, isRemembered };
        return await this.stoppably((signal) => this.ask("run", code, signal));
      } catch (error) {
        print({
          kind: "error",
          text: `|${error instanceof Error ? error.message : String(error)}\n`,
        });
        if (this.running)
          print({
            kind: "note",
            text: "The interpreter was started afresh, and your earlier sentences run again.",
          });
        return false;
      } finally {
        this.running = undefined;
      }
    });
  }

  complete(text: string): Promise<Completions | undefined> {
    return this.request("complete", text).catch(() => undefined);
  }

  help(topic: string): Promise<string | undefined> {
    return this.request("help", topic).catch(() => undefined);
  }

  /** Writes a file, or without bytes erases it. Gives the cause if that fails. */
  change(path: string, bytes?: Uint8Array): Promise<string | undefined> {
    return this.request("change", path, bytes).catch(String);
  }

  /** Ends the running sentence, and drops the runs that wait. */
  stop(): void {
    const signal = this.signal;
    this.stops++;
    signal?.raise();
    setTimeout(() => {
      if (signal && signal === this.signal) this.abandon(new Breakdown("attention interrupt"));
    }, PATIENCE);
  }

  /** Forgets every name. The files stay. */
  restart(): void {
    this.stops++;
    this.running = undefined;
    this.abandon(new Breakdown("attention interrupt"));
    this.setJournal([]);
    void this.turn(() => this.ready()).catch(() => undefined);
  }

  close(): void {
    this.isClosed = true;
    this.stops++;
    this.abandon(new Breakdown("attention interrupt"));
  }

  private turn<T>(work: () => Promise<T>): Promise<T> {
    const result = this.lastTurn.then(work);
    this.lastTurn = result.catch(() => undefined);
    return result;
  }

  private async busyTurn<T>(work: () => Promise<T>): Promise<T> {
    if (this.busyTurns++ === 0) this.observer.busyChanged(true);
    try {
      return await this.turn(work);
    } finally {
      if (--this.busyTurns === 0 && !this.isClosed) this.observer.busyChanged(false);
    }
  }

  private request<Method extends keyof Requests>(
    method: Method,
    ...values: Parameters<Requests[Method]>
  ): Promise<Answer<Method>> {
    return this.turn(() => this.ready().then(() => this.ask<Method>(method, ...values)));
  }

  private ask<Method extends keyof Requests>(
    method: Method,
    ...values: Parameters<Requests[Method]>
  ): Promise<Answer<Method>> {
    this.asked = Promise.withResolvers();
    this.worker?.postMessage({ method, values });
    return this.asked.promise as Promise<Answer<Method>>;
  }

  private async stoppably<T>(work: (signal: string) => Promise<T>): Promise<T> {
    const signal = (this.signal = new StopSignal());
    try {
      return await work(signal.address);
    } finally {
      signal.raise();
      this.signal = undefined;
    }
  }

  /** Sees to it that there is a worker, with the names of the journal. */
  private async ready(): Promise<void> {
    const module = await this.module;
    if (this.isClosed) throw new Breakdown("attention interrupt");
    if (this.worker) return;
    this.worker = new Worker(WORKER_ADDRESS, { type: "module" });
    this.worker.onmessage = (event: MessageEvent<Report>) => {
      this.receive(event.data);
    };
    this.worker.onerror = () => {
      this.abandon(new Error("system error: the interpreter could not be loaded; reload the page"));
    };
    const journal = this.journal;
    const start = (signal: string) => this.ask("start", module, this.disk, journal, signal);
    const count = await this.stoppably(start).catch((error: unknown) => {
      if (journal.length === 0 || !(error instanceof Breakdown)) throw error;
      return 0;
    });
    if (count < journal.length && journal === this.journal) this.cutJournal(count);
    await this.ready();
  }

  private cutJournal(length: number): void {
    if (this.isClosed) return;
    this.setJournal(this.journal.slice(0, length));
    this.observer.notice("Not all of your names were restored. Run their cells again.");
  }

  private abandon(cause: Error): void {
    if (this.worker) this.worker.onmessage = null;
    this.worker?.terminate();
    this.worker = undefined;
    this.asked?.reject(cause);
  }

  private setJournal(journal: string[]): void {
    this.journal = journal.slice(-LONGEST_JOURNAL);
    this.observer.journalChanged(this.journal);
  }

  private receive(report: Report): void {
    switch (report.type) {
      case "answer":
        this.asked?.resolve(report.value);
        break;
      case "trap":
        this.abandon(trapped(report.cause));
        break;
      case "output":
        for (const chunk of report.chunks) this.running?.print(chunk);
        break;
      case "names":
        this.observer.namesChanged(report.names);
        break;
      case "journal":
        if (this.running?.isRemembered) this.setJournal([...this.journal, report.sentence]);
        break;
      case "files":
        for (const path of report.erased) this.disk.delete(path);
        for (const [path, bytes] of report.written) this.disk.set(path, bytes);
        this.observer.filesChanged(report.written, report.erased);
    }
  }
}
