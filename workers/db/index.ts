export type { ArrowStream } from '../arrow/arrow-stream.ts';
export { connect, type ConnectOptions } from './connect.ts';
export type { Connection } from './connection.ts';
export type { DatabaseError } from './driver.ts';
export { sql, type Sql, type SqlValue } from './sql.ts';
export type { DataType, RowSource } from './data-types.ts';
export type { ColumnInfo } from './driver.ts';
export type { SentResult } from './sent-result.ts';
