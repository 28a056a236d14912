// The engine does one thing at a time. This is the queue of what the reader has asked for.

export interface Task<Subject> {
  /** What shows as running until the task ends, or until the task removes it. */
  subjects: Set<Subject>;
  /** A waiting task gives way to a new one with the same key, as when a slider moves on. */
  key?: unknown;
  work(signal: AbortSignal): Promise<void>;
  /** Called in place of `work` when the queue is cleared before its turn. */
  onDropped?(): void;
}

export interface QueueListener<Subject> {
  onChange(): void;
  onError(error: unknown, task: Task<Subject>): void;
}

export class Queue<Subject> {
  private readonly waiting: Task<Subject>[] = [];
  private current?: { task: Task<Subject>; controller: AbortController };

  constructor(private readonly listener: QueueListener<Subject>) {}

  add(task: Task<Subject>): void {
    const twin = this.waiting.findIndex(({ key }) => key !== undefined && key === task.key);
    if (twin < 0) this.waiting.push(task);
    else this.waiting[twin] = task;
    if (this.current) this.listener.onChange();
    else void this.drain();
  }

  isBusy(): boolean {
    return this.current !== undefined;
  }

  isWaiting(key: unknown): boolean {
    return this.waiting.some((task) => task.key === key);
  }

  subjects(): Set<Subject> {
    const tasks = this.current ? [this.current.task, ...this.waiting] : this.waiting;
    return new Set(tasks.flatMap(({ subjects }) => [...subjects]));
  }

  clear(): void {
    for (const task of this.waiting.splice(0)) task.onDropped?.();
    this.current?.controller.abort();
  }

  private async drain(): Promise<void> {
    for (let task = this.waiting.shift(); task; task = this.waiting.shift()) {
      const controller = new AbortController();
      this.current = { task, controller };
      this.listener.onChange();
      try {
        await task.work(controller.signal);
      } catch (error) {
        this.listener.onError(error, task);
      }
    }
    this.current = undefined;
    this.listener.onChange();
  }
}
