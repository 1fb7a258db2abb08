/** How a caller follows and cancels a task. */
export interface Watch<Progress> {
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

export type Task<Result, Progress> = (signal: AbortSignal, report: (progress: Progress) => void) => Promise<Result>;

interface Entry<Result, Progress> {
  result: Promise<Result>;
  settled: boolean;
  places: number;
  watchers: Set<Watch<Progress>>;
  controller: AbortController;
}

/**
 * Remembers the results of the tasks used last. Callers who ask for the same key share one run, which is cancelled
 * when the last of them has gone. A failure is not remembered.
 */
export class TaskCache<Result, Progress = never> {
  private readonly entries = new Map<string, Entry<Result, Progress>>();

  /** `placesFor` says how many of the `capacity` places a result takes. */
  constructor(
    private readonly capacity: number,
    private readonly placesFor: (result: Result) => number = () => 1,
  ) {}

  get(key: string, task: Task<Result, Progress>, given: Watch<Progress> = {}): Promise<Result> {
    const watch = { ...given };
    const { signal } = watch;
    signal?.throwIfAborted();
    const entry = this.entries.get(key) ?? this.start(key, task);
    this.keep(key, entry);
    entry.watchers.add(watch);
    return new Promise((resolve, reject) => {
      const leave = (): void => {
        entry.watchers.delete(watch);
        signal?.removeEventListener('abort', abort);
      };
      const abort = (): void => {
        leave();
        reject(signal?.reason);
        // An edit cancels a request and at once repeats it, if it changed nothing that matters. That keeps the run.
        setImmediate(() => this.dropIfUnwatched(key, entry));
      };
      signal?.addEventListener('abort', abort);
      void entry.result.then(resolve, reject).finally(leave);
    });
  }

  hasResult(key: string): boolean {
    return this.entries.get(key)?.settled === true;
  }

  forget(key: string): void {
    this.entries.delete(key);
  }

  private start(key: string, task: Task<Result, Progress>): Entry<Result, Progress> {
    const controller = new AbortController();
    const watchers = new Set<Watch<Progress>>();
    const result = task(controller.signal, (progress) => watchers.forEach(({ onProgress }) => onProgress?.(progress)));
    const entry = { result, settled: false, places: 1, watchers, controller };
    result.then(
      (value) => {
        entry.settled = true;
        entry.places = this.placesFor(value);
      },
      () => this.remove(key, entry),
    );
    return entry;
  }

  private keep(key: string, entry: Entry<Result, Progress>): void {
    this.entries.delete(key);
    this.entries.set(key, entry);
    let taken = [...this.entries.values()].reduce((sum, { places }) => sum + places, 0);
    for (const [oldest, { places }] of this.entries) {
      if (taken <= this.capacity) {
        break;
      }
      this.entries.delete(oldest);
      taken -= places;
    }
  }

  private dropIfUnwatched(key: string, entry: Entry<Result, Progress>): void {
    if (!entry.settled && entry.watchers.size === 0) {
      entry.controller.abort();
      this.remove(key, entry);
    }
  }

  private remove(key: string, entry: Entry<Result, Progress>): void {
    if (this.entries.get(key) === entry) {
      this.entries.delete(key);
    }
  }
}
