export type { ArrowStream } from '../arrow/arrow-stream.ts';
export { connect, type ConnectOptions } from './connect.ts';
export type { Connection } from './connection.ts';
export type { DatabaseError } from './driver.ts';
export { sql, type Sql, type SqlValue } from './sql.ts';
