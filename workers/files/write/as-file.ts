import type { DownloadFormat } from '../../../protocol/browser-messages.ts';
import { KirariError } from '../../../protocol/errors.ts';
import { type IpcSource, pumpIpc } from '../../../protocol/ipc-chunk.ts';
import { writeArrow } from './write-arrow.ts';
import { writeCsv } from './write-csv.ts';

const WRITERS = { csv: writeCsv, arrow: writeArrow };

/** A source whose chunks are the pieces of a file, so that a download travels under the same flow control as rows. */
export function asFile(rows: IpcSource | undefined, format: DownloadFormat): IpcSource {
  if (rows) return { [pumpIpc]: (sink) => WRITERS[format](rows, (bytes) => sink({ bytes, rows: 0 })) };
  throw new KirariError('usage', "A download's task must return db.streamArrow(...) or an Arrow table.");
}
