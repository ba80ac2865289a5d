// Room for recursion. WebAssembly's calls use the engine's stack, which is under a megabyte and
// traps when it is full. The interpreter can count only the bytes of its own stack, in memory, so
// it gets those in allowances, each with the engine's bytes to match.

type Resume = (allowance: number) => void;

/** For a new stack, of about a megabyte. */
const FRESH_ALLOWANCE = 96 << 10;
/** For `PROBED_BYTES` of the stack in use. */
const PROBED_ALLOWANCE = 12 << 10;
const PROBED_BYTES = 128 << 10;

const ballast = new Array<number>(PROBED_BYTES / 8).fill(0);
let resumeHere: Resume | undefined;
let resumeOnNewStack: ((allowance: number) => Promise<void>) | undefined;
let hasResumed = false;

/** Takes the instance's own `resume`, not the wrapper that wasm-bindgen puts around it. */
export function lendStack(resume: Resume): void {
  // With JavaScript Promise Integration, a call that never suspends runs at once, on a new stack.
  const { promising } = WebAssembly as { promising?: (run: Resume) => typeof resumeOnNewStack };
  resumeHere = resume;
  resumeOnNewStack = promising?.(resume);
}

/** Arguments are passed on the stack, and here running out of it can be caught. */
function hasRoom(): boolean {
  try {
    Reflect.apply(noteNothing, undefined, ballast);
    return true;
  } catch {
    return false;
  }
}

function noteNothing(): void {
  // Being called is all that it is for.
}

export function extendStack(): void {
  if (!hasRoom()) return;
  if (!resumeOnNewStack) {
    resumeHere?.(PROBED_ALLOWANCE);
    return;
  }
  resumeOnNewStack(FRESH_ALLOWANCE).catch(noteNothing);
  // A trap only rejects the promise, and the callers must not go on after one.
  if (!hasResumed) throw new WebAssembly.RuntimeError("a trap in a deep recursion");
  hasResumed = false;
}

export function noteResumed(): void {
  hasResumed = resumeOnNewStack !== undefined;
}
