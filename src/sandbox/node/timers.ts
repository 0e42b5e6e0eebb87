import type { Clock } from "@sinonjs/fake-timers";

type Timer = ReturnType<Clock["setTimeout"]>;

/** The timers of one script context, on the sandbox's clock. They can all be cancelled at once. */
export class Timers {
  private readonly waiting = new Set<Timer>();
  private cancelled = false;

  constructor(readonly clock: Clock) {}

  readonly setTimeout = (callback: () => void, ms = 0): Timer | 0 => {
    if (this.cancelled) return 0;
    const timer = this.clock.setTimeout(() => {
      this.waiting.delete(timer);
      callback();
    }, ms);
    this.waiting.add(timer);
    return timer;
  };

  readonly clearTimeout = (timer: Timer): void => {
    if (this.waiting.delete(timer)) this.clock.clearTimeout(timer);
  };

  cancelAll(): void {
    this.cancelled = true;
    for (const timer of this.waiting) this.clock.clearTimeout(timer);
    this.waiting.clear();
  }
}
