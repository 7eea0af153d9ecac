import { startPostgres } from '../../scripts/postgres.js';

export default async function setup({ provide }) {
  const { url, stop } = await startPostgres();
  provide('postgres', url);
  return stop;
}
