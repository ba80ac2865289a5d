// The output of one run, in the worker: sent in batches, and cut before it can swamp the page.

import { append, type Chunk } from "./messages.ts";
import type { Listener } from "./outside.ts";
import type { StopWatcher } from "./stop.ts";

const MOST_BYTES = 200_000;
/** An error is still shown after the rest has been cut. */
const MOST_BYTES_WITH_ERRORS = MOST_BYTES + 20_000;
const MOST_CHUNKS = 2000;
const MOST_PICTURES = 30;

export class Printer implements Listener {
  /** What ordinary output counts as. */
  kind: "text" | "explanation" = "text";
  private waiting: Chunk[] = [];
  private readonly decoder = new TextDecoder();
  private readonly used = { bytes: 0, chunks: 0, pictures: 0 };
  private lastKind: Chunk["kind"] | undefined;
  private isCut = false;

  constructor(
    private readonly watcher: StopWatcher,
    private readonly send: (chunks: Chunk[]) => void,
  ) {}

  write(isError: boolean, bytes: Uint8Array): void {
    if (this.used.chunks >= MOST_CHUNKS) this.used.bytes = Math.max(this.used.bytes, MOST_BYTES);
    const room = (isError ? MOST_BYTES_WITH_ERRORS : MOST_BYTES) - this.used.bytes;
    const kept = bytes.subarray(0, Math.max(room, 0));
    this.used.bytes += kept.length;
    if (kept.length > 0)
      this.add(isError ? "error" : this.kind, this.decoder.decode(kept, { stream: true }));
    if (kept.length < bytes.length) this.cut();
  }

  showPicture(svg: string): void {
    if (++this.used.pictures <= MOST_PICTURES) this.add("picture", svg);
    else this.cut();
  }

  flush(): void {
    if (this.waiting.length > 0) this.send(this.waiting);
    this.waiting = [];
  }

  isStopped(): boolean {
    if (this.watcher.look()) this.flush();
    return this.watcher.isStopped;
  }

  private add(kind: Chunk["kind"], text: string): void {
    if (kind !== this.lastKind) this.used.chunks++;
    this.lastKind = kind;
    append(this.waiting, { kind, text });
  }

  private cut(): void {
    if (!this.isCut) this.add("note", "There is more output than the page shows.");
    this.isCut = true;
  }
}
