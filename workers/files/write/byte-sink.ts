/** Takes each piece of a file being written. It may block to slow the query down, and throws to stop it. */
export type ByteSink = (bytes: Uint8Array) => void;
