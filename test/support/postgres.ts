import pg from 'pg';
import { pino } from 'pino';
import { startPostgres } from '../../scripts/postgres.js';
import { openDatabase } from '../../src/db/open-database.js';

/** Most tests copy a database that has its tables, which takes a fraction of the time of making them. */
async function makeTemplate(url) {
  const client = new pg.Client(url);
  await client.connect();
  await client.query('CREATE DATABASE migrated');
  await client.end();
  const location = { dialect: 'postgresql', address: url.replace(/\w+$/, 'migrated') };
  await (await openDatabase(location, pino())).close();
}

export default async function setup({ provide }) {
  const { url, stop } = await startPostgres();
  await makeTemplate(url);
  provide('postgres', url);
  return stop;
}
