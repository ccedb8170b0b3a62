/** Who a visitor is, as the app's `authenticate` hook says. It must be plain data, since tasks get a copy. */
export interface User {
  /** Sessions are bound to this. */
  readonly id: string;
  readonly [detail: string]: unknown;
}
