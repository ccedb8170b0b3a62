import { KirariError } from '../../../protocol/errors.ts';
import type { InputFile } from '../input-file.ts';

/** Puts the file's name before a problem found by a parser that does not know it. */
export function naming(file: InputFile, error: unknown): unknown {
  if (!(error instanceof KirariError) || error.message.startsWith(`Cannot read ${file.name}`)) return error;
  return error.code === 'invalid' || error.code === 'limit' ? file.error(error.message, error.code) : error;
}

/** For formats that are read out of order. */
export function refuseGzip(file: InputFile, kind: string): void {
  if (file.gzip) throw file.error(`${kind} cannot be read while it is gzipped. Unpack it with gunzip first.`);
}
