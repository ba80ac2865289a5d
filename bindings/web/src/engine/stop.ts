// How the page tells a busy worker to stop. Such a worker takes no messages, and shared memory
// needs headers that a static host may not send. But it can ask whether an object URL still exists.

/** Milliseconds between two such questions. */
const INTERVAL = 40;

export class StopSignal {
  readonly address = URL.createObjectURL(new Blob([]));

  raise(): void {
    URL.revokeObjectURL(this.address);
  }
}

export class StopWatcher {
  isStopped = false;
  private nextLook = performance.now() + INTERVAL;

  constructor(private readonly address: string) {}

  /** Looks if it is time to, and says whether it did. */
  look(): boolean {
    if (this.isStopped || performance.now() < this.nextLook) return false;
    try {
      const request = new XMLHttpRequest();
      request.open("GET", this.address, false);
      request.send();
      this.isStopped = request.status !== 200;
    } catch {
      this.isStopped = true;
    }
    this.nextLook = performance.now() + INTERVAL;
    return true;
  }
}
