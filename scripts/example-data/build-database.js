import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { parse } from 'csv-parse/sync';
import { loadFlights } from './load-flights.js';

// The package exports only its script, which lies in a folder beside the data.
const VEGA_DATA = join(createRequire(import.meta.url).resolve('vega-datasets'), '../../data');

const TABLES = `
  CREATE TABLE iris ("Sepal.Length" REAL, "Sepal.Width" REAL, "Petal.Length" REAL, "Petal.Width" REAL, Species TEXT);
  CREATE TABLE flights (date TEXT, delay INTEGER, distance INTEGER, origin TEXT, destination TEXT);
  CREATE TABLE origins (origin TEXT PRIMARY KEY, name TEXT NOT NULL, flights INTEGER NOT NULL);
`;

/** @param {string | URL} file */
const csvRows = (file) => parse(readFileSync(file), { from_line: 2 });

/**
 * @param {string} file
 * @param {number} formatVersion
 * @param {(done: number, total: number) => void} onProgress
 */
export async function buildDatabase(file, formatVersion, onProgress) {
  const database = new Sqlite(file);
  try {
    database.exec(`PRAGMA journal_mode = MEMORY; BEGIN; ${TABLES}`);

    const addFlower = database.prepare('INSERT INTO iris VALUES (?, ?, ?, ?, ?)');
    for (const row of csvRows(new URL('../../data/iris.csv', import.meta.url))) addFlower.run(row);

    const departures = await loadFlights(database, join(VEGA_DATA, 'flights-3m.parquet'), onProgress);

    const airportNames = new Map(
      csvRows(join(VEGA_DATA, 'airports.csv')).map(([code, name]) => [code, name]),
    );
    const addOrigin = database.prepare('INSERT INTO origins VALUES (?, ?, ?)');
    for (const code of [...departures.keys()].sort()) {
      addOrigin.run(code, airportNames.get(code) ?? code, departures.get(code));
    }

    database.exec(`PRAGMA user_version = ${formatVersion}; COMMIT`);
  } finally {
    database.close();
  }
}
