import type { ReactNode } from 'react';

interface ActionTableProps<Row> {
  label: string;
  rows: Row[] | undefined;
  /** Shown in place of a table with no rows. */
  empty: string;
  columns: Record<string, (row: Row) => ReactNode>;
  action(row: Row): ReactNode;
}

/** A plain table with a button in each row, which the virtualised `Table` has no place for. */
export function ActionTable<Row extends { id: string }>(props: ActionTableProps<Row>) {
  const { label, rows, empty, columns, action } = props;
  if (!rows?.length) return <p className="k-admin-empty">{rows ? empty : 'Loading…'}</p>;
  return (
    <div className="k-admin-rows">
      <table aria-label={label}>
        <thead>
          <tr>
            {[...Object.keys(columns), 'Action'].map((name) => (
              <th key={name} scope="col">
                {name}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <tr key={row.id}>
              {Object.entries(columns).map(([name, cell]) => (
                <td key={name}>{cell(row) ?? '–'}</td>
              ))}
              <td>{action(row)}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
