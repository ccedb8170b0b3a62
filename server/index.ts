export type { Progress } from '../protocol/browser-messages.ts';
export type { TableResult } from '../protocol/dashboard-types.ts';
export { KirariError, SafeError } from '../protocol/errors.ts';
export type { Brush, DateRange, Range, UploadedFile } from '../protocol/inputs.ts';
export type { User } from '../protocol/user.ts';
export { type LazyTable, perGroup, table } from '../workers/db/lazy/table.ts';
export { type Sql, sql } from '../workers/db/sql.ts';
export type { TaskContext } from '../workers/task-context.ts';
export { crossfilter } from './crossfilter/crossfilter.ts';
export { defineConfig } from './define-config.ts';
export { type Authenticate, sharedToken, trustedHeader } from './http/authenticate.ts';
export {
  debounce,
  eventReactive,
  invalidateLater,
  isolate,
  need,
  observe,
  observeEvent,
  type Observer,
  onSessionEnd,
  type Reactive,
  reactive,
  reactivePoll,
  type ReactiveVal,
  reactiveVal,
  type ReactiveValues,
  reactiveValues,
  req,
  type Scope,
  scope,
  throttle,
  validate,
} from './reactive/index.ts';
export { holdButton } from './session/buttons.ts';
export { type Dashboard, dashboard } from './session/dashboard.ts';
export { download } from './session/download.ts';
export { type ExtendedTask, extendedTask } from './session/extended-task.ts';
export { input } from './session/inputs.ts';
export { notify } from './session/notify.ts';
export { query } from './session/query.ts';
export { windowed } from './session/windowed.ts';
