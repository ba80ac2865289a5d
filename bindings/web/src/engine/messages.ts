// What passes between the page and its worker.

/** A stretch of what a cell shows. The text of a picture is SVG. The last two judge an answer. */
export interface Chunk {
  kind: "text" | "error" | "explanation" | "picture" | "note" | "right" | "wrong";
  text: string;
}

/** The bytes at each path from the root. A folder has none. */
export type Disk = Map<string, Uint8Array<ArrayBuffer> | null>;

export interface Completions {
  /** How much of the text before the cursor they replace. */
  length: number;
  words: [word: string, partOfSpeech: string | null][];
}

/** `signal` is the address of a `StopSignal`. */
export interface Requests {
  /** Gives how many sentences of the journal it ran before Stop. */
  start(module: WebAssembly.Module, disk: Disk, journal: string[], signal: string): Promise<number>;
  /** Runs up to the first error, and says whether there was none. */
  run(code: string, signal: string): boolean;
  complete(text: string): Completions;
  help(topic: string): string | undefined;
  /** Writes a file, or without bytes erases it. Gives the cause if that fails. */
  change(path: string, bytes: Uint8Array | undefined): string | undefined;
}

export interface Request {
  method: keyof Requests;
  values: unknown[];
}

export type Report =
  | { type: "answer"; value: unknown }
  | { type: "trap"; cause: string }
  | { type: "output"; chunks: Chunk[] }
  | { type: "names"; names: string }
  | { type: "journal"; sentence: string }
  | { type: "files"; written: Disk; erased: string[] };

/** Adds a chunk to others, joining it to the last if it goes on from there. */
export function append(chunks: Chunk[], chunk: Chunk): void {
  const last = chunks.at(-1);
  if (last?.kind === chunk.kind && ["text", "error"].includes(chunk.kind)) last.text += chunk.text;
  else chunks.push({ ...chunk });
}
