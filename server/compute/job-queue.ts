import type { PoolJob } from './pool-job.ts';

interface Link {
  job?: PoolJob;
  previous: Link;
  next: Link;
}

function emptyRing(): Link {
  const ring = {} as Link;
  return Object.assign(ring, { previous: ring, next: ring });
}

/** First in, first out, with background jobs after the rest. Linked, so that no step costs more in a long queue. */
export class JobQueue {
  size = 0;
  private readonly foreground = emptyRing();
  private readonly background = emptyRing();

  add(job: PoolJob): void {
    const ring = job.request.background ? this.background : this.foreground;
    const link = { job, previous: ring.previous, next: ring };
    ring.previous = ring.previous.next = link;
    job.withdraw = () => this.remove(link);
    this.size++;
  }

  /** The queue must not be empty. */
  take(): PoolJob {
    return this.remove(this.foreground.next.job ? this.foreground.next : this.background.next);
  }

  takeAll(): PoolJob[] {
    return Array.from({ length: this.size }, () => this.take());
  }

  private remove({ job, previous, next }: Link): PoolJob {
    previous.next = next;
    next.previous = previous;
    this.size--;
    job!.withdraw = undefined;
    return job!;
  }
}
