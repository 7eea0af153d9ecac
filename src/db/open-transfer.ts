import type { Location } from '../config/urls.js';
import type { Transfer } from './transfer.js';

/** Reading sees the database as it was at one moment. Writing shuts other writers out. */
export async function openTransfer(
  { dialect, address }: Location,
  mode: 'read' | 'write',
): Promise<Transfer> {
  const { open } = await (dialect === 'sqlite'
    ? import('./sqlite-transfer.js')
    : import('./postgresql-transfer.js'));
  return open(address, mode);
}
