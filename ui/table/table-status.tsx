import { countOf } from '../data/rows.ts';
import type { GridSource } from './grid-source.ts';
import type { Selection } from './use-selection.ts';

interface TableStatusProps {
  source: GridSource;
  selection: Selection | undefined;
  /** What came of the last copy. */
  note: string | undefined;
}

export function TableStatus({
  source: { rowCount, counted, activities },
  selection,
  note,
}: TableStatusProps) {
  const busy = activities.length > 0;
  const empty = rowCount === 0 && counted && !busy;
  return (
    // While busy, a screen reader holds back the running count and reads only the last.
    <div className="k-table-status" data-empty={empty || undefined} aria-live="polite" aria-busy={busy}>
      {counted && <span>{empty ? 'No rows' : countOf(rowCount, 'row')}</span>}
      {selection && selection.size > 0 && (
        <span>
          {countOf(selection.size, 'row')} selected{' '}
          <button
            type="button"
            className="k-table-action"
            aria-label="Clear selection"
            onClick={selection.clear}
          >
            Clear
          </button>
        </span>
      )}
      {note && <span>{note}</span>}
      {activities.map((activity) => (
        <span key={activity} className="k-table-activity">
          {activity}
        </span>
      ))}
    </div>
  );
}
