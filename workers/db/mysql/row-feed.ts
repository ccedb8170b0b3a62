import type { Connection, FieldPacket, Query, ResultSetHeader } from 'mysql2';

/** The first result of a command. The server sends rows unasked, so the socket is paused between reads. */
export class RowFeed {
  fields: FieldPacket[] | undefined;
  rowsAffected = 0;
  private rows: unknown[][] = [];
  private wanted = 1;
  private results = 0;
  private isDiscarding = false;
  private isEnded = false;
  private failure: unknown;
  private wake = () => {};

  constructor(
    private readonly connection: Connection,
    command: Query,
  ) {
    command
      .on('fields', (fields: unknown) => {
        if (++this.results === 1) this.fields = fields as FieldPacket[] | undefined;
      })
      .on('result', (result: unknown) => this.receive(result as unknown[] | ResultSetHeader))
      .on('error', (error) => this.end(error))
      .on('end', () => this.end());
  }

  /** Resolves once there are `count` rows to take, or no more will come. */
  async fill(count: number): Promise<void> {
    this.wanted = count;
    if (!this.isEnded && this.rows.length < count) {
      await new Promise<void>((resolve) => {
        this.wake = resolve;
        this.connection.resume();
      });
    }
    if (this.failure) throw this.failure;
  }

  take(count: number): unknown[][] {
    return this.rows.splice(0, count);
  }

  /** Resolves once the command has ended, however it does. Returns nothing if it has already. */
  discard(): Promise<void> | undefined {
    this.isDiscarding = true;
    this.rows = [];
    return this.isEnded ? undefined : this.fill(Infinity).catch(() => {});
  }

  end(failure?: unknown): void {
    if (this.isEnded) return;
    this.isEnded = true;
    this.failure = failure;
    this.wake();
  }

  private receive(result: unknown[] | ResultSetHeader): void {
    if (this.results > 1 || this.isDiscarding) return;
    if (!Array.isArray(result)) this.rowsAffected = Number(result.affectedRows);
    else if (this.rows.push(result) >= this.wanted) {
      this.connection.pause();
      this.wake();
    }
  }
}
