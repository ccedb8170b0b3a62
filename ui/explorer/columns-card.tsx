import { useState } from 'react';
import type { ColumnSummary, Filter, Profile } from '../../protocol/explorer.ts';
import { Sparkbars } from '../charts/sparkbars.tsx';
import { Card } from '../layout.tsx';
import { OutputFrame } from '../output-frame.tsx';
import { digits, sampleNote, ui, useView } from './bound.ts';
import { ColumnFilter } from './column-filter.tsx';

const SHOWN_COLUMNS = 40;

function missingText(missing: number, { scanned, total }: Profile): string {
  if (scanned === total) return `${digits(missing)} missing`;
  return `${((100 * missing) / scanned).toLocaleString('en-US', { maximumSignificantDigits: 2 })}% missing`;
}

function spanText({ kind, extent, distinct }: ColumnSummary, { read, total }: Profile): string | undefined {
  const day = (time: number) => new Date(time).toISOString().slice(0, 10);
  if (kind === 'time') return extent?.map(day).join(' to ');
  if (kind === 'number') return extent && extent[0] === extent[1] ? `always ${extent[0]}` : undefined;
  return kind === 'text' ? `${digits(distinct)} distinct${read < total ? ' in the sample' : ''}` : undefined;
}

interface ColumnProps {
  column: ColumnSummary;
  coverage: Profile;
  /** The counts of the rows that pass the filters. */
  passing: number[] | undefined;
  filters: Filter[];
  onChange: (filters: Filter[]) => void;
}

function ColumnTile({ column, coverage, passing, filters, onChange }: ColumnProps) {
  const { name, type, missing, counts } = column;
  const own = filters.find((filter) => filter.column === name);
  const setFilter = (filter: Filter | undefined) =>
    onChange([...filters.filter((other) => other !== own), ...(filter ? [filter] : [])]);
  const onlyMissing = own !== undefined && 'missing' in own;
  return (
    <li className="k-explorer-column" data-filtered={own !== undefined}>
      <div className="k-explorer-head">
        <h3>{name}</h3>
        <span className="k-explorer-tag">{type}</span>
      </div>
      {counts.length > 1 && (
        <Sparkbars
          label={`Distribution of ${name}`}
          values={passing ?? counts}
          titles={column.values?.map(String)}
        />
      )}
      <ColumnFilter
        column={column}
        complete={coverage.read === coverage.total}
        filter={own}
        onChange={setFilter}
      />
      <div className="k-explorer-facts k-hint">
        {missing === 0 ? (
          <span>{missingText(0, coverage)}</span>
        ) : (
          <button
            type="button"
            title="Show only the rows where it is missing"
            aria-pressed={onlyMissing}
            onClick={() => setFilter(onlyMissing ? undefined : { column: name, missing: true })}
          >
            {missingText(missing, coverage)}
          </button>
        )}
        <span>{spanText(column, coverage)}</span>
      </div>
    </li>
  );
}

function ColumnList() {
  const profile = ui.useOutput('profile').value;
  const filtered = ui.useOutput('filtered').value;
  const [{ table, filters }, change] = useView();
  const [search, setSearch] = useState('');
  if (profile?.table !== table) return null;
  const matching = profile.columns.filter(({ name }) => name.toLowerCase().includes(search.toLowerCase()));
  function passing({ name }: ColumnSummary) {
    const counts = filtered?.columns.find((column) => column.name === name)?.counts;
    return filtered?.table === table ? counts : undefined;
  }
  return (
    <div className="k-explorer-list">
      {profile.read < profile.total && (
        <p className="k-hint">
          {sampleNote(profile)}{' '}
          {profile.scanned === profile.total ? 'Ranges, missing counts and filters take' : 'Filters take'} in
          every row.
        </p>
      )}
      {profile.columns.length > 12 && (
        <input
          type="search"
          className="k-control"
          aria-label="Find a column"
          placeholder={`Find among ${profile.columns.length} columns`}
          value={search}
          onChange={({ target }) => setSearch(target.value)}
        />
      )}
      <ul className="k-explorer-list">
        {matching.slice(0, SHOWN_COLUMNS).map((column) => (
          <ColumnTile
            key={column.name}
            column={column}
            coverage={profile}
            passing={passing(column)}
            filters={filters}
            onChange={(next) => change({ filters: next })}
          />
        ))}
      </ul>
      {matching.length > SHOWN_COLUMNS && (
        <p className="k-hint">Search for the other {matching.length - SHOWN_COLUMNS}.</p>
      )}
    </div>
  );
}

export function ColumnsCard() {
  return (
    <div className="k-explorer-columns">
      <Card title="Columns and filters">
        <OutputFrame output="profile">{() => <ColumnList />}</OutputFrame>
      </Card>
    </div>
  );
}
