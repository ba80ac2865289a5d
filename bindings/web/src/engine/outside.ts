// What the interpreter asks of JavaScript. `rust/outside.rs` declares the same functions.

export { extendStack, noteResumed } from "./stack.ts";

export interface Listener {
  write(isError: boolean, bytes: Uint8Array): void;
  showPicture(svg: string): void;
  flush(): void;
  isStopped(): boolean;
}

let listener: Listener | undefined;
let panic: string | undefined;

/** Sends output here from now on. Without a listener it is dropped, and nothing is stopped. */
export function listen(next: Listener | undefined): void {
  listener = next;
}

export function write(isError: boolean, bytes: Uint8Array): void {
  listener?.write(isError, bytes);
}

export function showPicture(svg: string): void {
  listener?.showPicture(svg);
}

export function flush(): void {
  listener?.flush();
}

export function isStopped(): boolean {
  return listener?.isStopped() ?? false;
}

export function notePanic(message: string): void {
  panic = message.replaceAll("\n", " ");
}

/** Why the instance trapped. A trap itself says little. */
export function causeOf(trap: unknown): string {
  return panic ?? (trap instanceof Error ? trap.message : String(trap));
}

export function elapsed(): number {
  return performance.now();
}

export function now(): number {
  return Date.now();
}

export function localDate(milliseconds: number): Int32Array {
  const date = new Date(milliseconds);
  const day = [date.getFullYear(), date.getMonth() + 1, date.getDate()];
  return Int32Array.of(...day, date.getHours(), date.getMinutes(), date.getSeconds());
}

let neverChanged: Int32Array | undefined;

export function sleep(milliseconds: number): void {
  // Any page may have shared memory this way, though only an isolated one may pass it on.
  neverChanged ??= new Int32Array(
    new WebAssembly.Memory({ initial: 1, maximum: 1, shared: true }).buffer,
  );
  Atomics.wait(neverChanged, 0, 0, milliseconds);
}
