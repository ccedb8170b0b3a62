import {
  useCallback,
  useId,
  useLayoutEffect,
  useRef,
  useState,
  type CSSProperties,
  type KeyboardEvent,
} from 'react';
import { cellText, countOf, type LiveRows } from '../data/rows.ts';
import { useResultVersion } from '../data/use-result.ts';
import { widthsFitting } from './column-widths.ts';
import { HEADER_ROW, movedBy, within, type Position } from './grid-keys.ts';
import { BodyRow, cellId, HeaderRow } from './grid-rows.tsx';
import { HEADER_HEIGHT, offsetShowing, ROW_HEIGHT, rowsInView } from './scroll-range.ts';
import { useRowScroll } from './use-row-scroll.ts';
import { useSort } from './use-sort.ts';
import './table.css';

export interface TableViewProps {
  rows: LiveRows;
  /** The grid's accessible name. */
  label: string;
  /** The greatest height in pixels. A table of few rows is shorter. */
  height?: number;
}

function useColumnWidths(rows: LiveRows, shown: number[]): readonly number[] {
  const names = JSON.stringify(rows.columns.map(({ name }) => name));
  const [known, setKnown] = useState<{ names: string; widths: readonly number[] }>({ names, widths: [] });
  const widths = widthsFitting(rows, shown, known.names === names ? known.widths : []);
  if (widths !== known.widths || names !== known.names) setKnown({ names, widths });
  return widths;
}

function revealColumn(grid: HTMLElement, column: number): void {
  const header = grid.querySelectorAll<HTMLElement>('[role="columnheader"]')[column];
  if (!header) return;
  const rightAligned = header.offsetLeft + header.offsetWidth - grid.clientWidth;
  grid.scrollLeft = Math.min(header.offsetLeft, Math.max(grid.scrollLeft, rightAligned));
}

/** A sortable grid that draws only the rows in view. */
export function TableView({ rows, label, height = 440 }: TableViewProps) {
  useResultVersion(rows);
  const { rowCount, columns, streaming } = rows;
  const gridId = useId();
  const grid = useRef<HTMLDivElement>(null);
  const { range, offset, scrollTo } = useRowScroll(grid, rowCount);
  const { sort, sorting, toggle, rowAt } = useSort(rows);
  const [picked, setPicked] = useState<Position>({ row: HEADER_ROW, column: 0 });

  const size = {
    rowCount,
    columnCount: columns.length,
    pageRows: Math.max(1, Math.floor(range.viewHeight / ROW_HEIGHT)),
  };
  const active = within(picked, size);
  const { first, end } = rowsInView(range, offset);
  const shown = Array.from({ length: end - first }, (_, index) => rowAt(first + index));
  const widths = useColumnWidths(rows, shown);

  // Another result starts at the top. One of the same length is taken for a refresh, and keeps the place.
  const previous = useRef(rows);
  useLayoutEffect(() => {
    if (previous.current.rowCount !== rows.rowCount) {
      scrollTo(0);
      setPicked(({ column }) => ({ row: HEADER_ROW, column }));
    }
    previous.current = rows;
  }, [rows, scrollTo]);

  const pick = useCallback(
    (position: Position) => {
      setPicked(position);
      if (position.row !== HEADER_ROW) return;
      toggle(position.column);
      scrollTo(0);
    },
    [toggle, scrollTo],
  );

  function onKeyDown(event: KeyboardEvent<HTMLElement>) {
    if (event.altKey || columns.length === 0) return;
    const control = event.ctrlKey || event.metaKey;
    const next = movedBy(event.key, control, active, size);
    if (next) {
      event.preventDefault();
      setPicked(next);
      // The header is always in view, so moving along it leaves the rows where they are.
      const alongHeader = next.row === HEADER_ROW && active.row === HEADER_ROW && !control;
      if (!alongHeader) scrollTo(offsetShowing(range, offset, next.row));
      revealColumn(event.currentTarget, next.column);
    } else if (event.key === 'Enter' || event.key === ' ') {
      event.preventDefault();
      pick(active);
    } else if (control && event.key === 'c' && active.row !== HEADER_ROW && !getSelection()?.toString()) {
      // A page that is not served securely has no clipboard, and any browser may refuse.
      navigator.clipboard
        ?.writeText(cellText(rows.get(rowAt(active.row), active.column) ?? ''))
        .catch(() => {});
    }
  }

  const rowProps = (row: number) => ({
    gridId,
    columns,
    activeColumn: active.row === row ? active.column : undefined,
    onPick: pick,
  });
  const activeIsDrawn =
    active.row === HEADER_ROW ? columns.length > 0 : active.row >= first && active.row < end;
  const layout = {
    maxHeight: height,
    '--k-row-height': `${ROW_HEIGHT}px`,
    '--k-header-height': `${HEADER_HEIGHT}px`,
    '--k-columns': widths.map((width) => `minmax(${width}ch, ${width}fr)`).join(' '),
    '--k-columns-width': `${widths.reduce((sum, width) => sum + width, 0)}ch`,
  } as CSSProperties;

  return (
    <div className="k-table">
      <div
        ref={grid}
        role="grid"
        className="k-grid"
        style={layout}
        tabIndex={0}
        aria-label={label}
        aria-readonly
        aria-busy={streaming || sorting}
        aria-rowcount={rowCount + 1}
        aria-colcount={columns.length}
        aria-activedescendant={activeIsDrawn ? cellId(gridId, active) : undefined}
        onKeyDown={onKeyDown}
      >
        {columns.length > 0 && (
          <div role="rowgroup" className="k-grid-head">
            <HeaderRow sort={sort} {...rowProps(HEADER_ROW)} />
          </div>
        )}
        <div role="rowgroup" className="k-grid-body" style={{ height: range.bodyHeight }}>
          <div
            className="k-grid-window"
            data-pinned={range.scaled || undefined}
            style={{ transform: `translateY(${first * ROW_HEIGHT - (range.scaled ? offset : 0)}px)` }}
          >
            {shown.map((row, index) => (
              <BodyRow
                key={first + index}
                rows={rows}
                row={row}
                place={first + index}
                {...rowProps(first + index)}
              />
            ))}
          </div>
        </div>
      </div>
      <TableStatus rowCount={rowCount} streaming={streaming} sorting={sorting} />
    </div>
  );
}

function TableStatus({
  rowCount,
  streaming,
  sorting,
}: {
  rowCount: number;
  streaming: boolean;
  sorting: boolean;
}) {
  const empty = rowCount === 0 && !streaming;
  return (
    // While busy, a screen reader holds back the running count and reads only the last.
    <div className="k-table-status" data-empty={empty || undefined} aria-live="polite" aria-busy={streaming}>
      <span>{empty ? 'No rows' : countOf(rowCount, 'row')}</span>
      {streaming && <span className="k-table-activity">Loading more</span>}
      {sorting && <span className="k-table-activity">Sorting</span>}
    </div>
  );
}
