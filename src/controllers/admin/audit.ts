import { ACTIONS } from '../../models/audit/actions.js';
import { auditFilter, listAuditEntries } from '../../models/audit/reading.js';
import type { Controller } from '../../web/context.js';
import { page } from '../../web/results.js';

const actions = Object.entries(ACTIONS).map(([id, name]) => ({ id, name }));

export const index: Controller = async ({ forum, viewer, pageNumber, query }) => {
  const filter = auditFilter.parse(query);
  return page('admin/audit', {
    actions,
    filter,
    events: await listAuditEntries(forum, viewer, filter, pageNumber),
  });
};
