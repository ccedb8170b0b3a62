import { type EncodedValue, encodeValue } from '../../protocol/value-codec.ts';

export const QUERY_TASK = 'kirari:query';
export const SETUP_TASK = 'kirari:setup';

/** A task and its argument, not yet run. The argument is copied here, so later changes to it have no effect. */
export class TaskCall<Result = unknown> {
  declare readonly resultType?: Result;
  readonly argument: EncodedValue;

  constructor(
    readonly task: string,
    argument: unknown,
  ) {
    this.argument = encodeValue(argument);
  }
}

/** A task as server code sees it. Calling it only describes a call, for `query()` to run. */
export interface TaskHandle<Arguments extends unknown[], Result> {
  (...argument: Arguments): TaskCall<Result>;
  readonly taskName: string;
}

export function taskHandles(tasks: object = {}): Record<string, TaskHandle<[never], unknown>> {
  return Object.fromEntries(
    Object.keys(tasks).map((taskName) => [
      taskName,
      Object.assign((argument: unknown) => new TaskCall(taskName, argument), { taskName }),
    ]),
  );
}
