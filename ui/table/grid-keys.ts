import { clamp } from './scroll-range.ts';

export const HEADER_ROW = -1;

/** A place in the grid as it is shown, after sorting. */
export interface Position {
  row: number;
  column: number;
}

interface GridSize {
  rowCount: number;
  columnCount: number;
  pageRows: number;
}

export function within({ row, column }: Position, size: Omit<GridSize, 'pageRows'>): Position {
  return { row: clamp(row, HEADER_ROW, size.rowCount - 1), column: clamp(column, 0, size.columnCount - 1) };
}

/** Where a key leads, or undefined for a key that is not for moving. */
export function movedBy(key: string, control: boolean, from: Position, size: GridSize): Position | undefined {
  const { row, column } = from;
  const moves: Record<string, Partial<Position>> = {
    ArrowUp: { row: control ? HEADER_ROW : row - 1 },
    ArrowDown: { row: control ? Infinity : row + 1 },
    ArrowLeft: { column: control ? 0 : column - 1 },
    ArrowRight: { column: control ? Infinity : column + 1 },
    PageUp: { row: row - size.pageRows },
    PageDown: { row: row + size.pageRows },
    Home: { row: control ? HEADER_ROW : row, column: 0 },
    End: { row: control ? Infinity : row, column: Infinity },
  };
  return moves[key] && within({ ...from, ...moves[key] }, size);
}
