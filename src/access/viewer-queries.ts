import { prepared, type Placeholders } from '../db/prepared.js';
import type { Query } from '../db/select.js';
import type { Viewer } from './viewer.js';

/**
 * A prepared query that may also depend on the viewer's account and rights, and on nothing else of them. It is
 * built again when those are other objects, as they are after any change.
 */
export function preparedFor<Values extends Record<string, unknown>, Row>(
  build: (viewer: Viewer, placeholders: Placeholders<Values>) => Query<Row>,
): (viewer: Viewer, values: Values) => Query<Row> {
  type Known = Pick<Viewer, 'permissions' | 'categories'> & {
    query: (values: Values) => Query<Row>;
  };
  const byViewer = new WeakMap<object, Known>();
  return (viewer, values) => {
    const { member, permissions, categories } = viewer;
    let known = byViewer.get(member ?? categories);
    if (known?.permissions !== permissions || known.categories !== categories) {
      const query = prepared<Values, Row>((placeholders) => build(viewer, placeholders));
      byViewer.set(member ?? categories, (known = { permissions, categories, query }));
    }
    return known.query(values);
  };
}
