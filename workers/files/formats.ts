import type { FormatEntry } from './file-format.ts';
import { STRUCTURED_FORMATS } from './formats/entries.ts';

const loadDelimited = async () => (await import('./text/open-delimited.ts')).openDelimited;

/** Each is imported on first use, since a worker pays in memory for all that it loads. */
export const FORMATS: readonly FormatEntry[] = [
  { format: 'csv', extensions: ['csv'], load: loadDelimited },
  { format: 'tsv', extensions: ['tsv', 'tab'], load: loadDelimited },
  ...STRUCTURED_FORMATS,
];
