/** A token bucket. It holds two seconds' worth, so that a backlog after a network stall is not taken for a flood. */
export class RateLimit {
  private readonly capacity: number;
  private tokens: number;
  private filledAt = performance.now();

  constructor(private readonly perSecond: number) {
    this.tokens = this.capacity = 2 * perSecond;
  }

  take(): boolean {
    const now = performance.now();
    this.tokens = Math.min(this.capacity, this.tokens + ((now - this.filledAt) / 1000) * this.perSecond);
    this.filledAt = now;
    return --this.tokens >= 0;
  }
}
