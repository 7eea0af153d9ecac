import { SIZES } from '../../scripts/bench/skewed/shape.js';

const PAGE_MS = 50;
const WAIT_MS = 200;
/** In a forum ten times as large. Caches and noise add to both. */
const GROWTH = { constant: 3, linear: 15 };

/** No figure of a large forum depends on these, and each needs a device or a server of its own. */
export const NOT_TIMED =
  `POST /setup, POST /login/passkey, POST /login/code/entry, POST /login/second-factor,
  POST /login/saml/acs, POST /login/link, POST /login/link/account, POST /preferences/directory,
  POST /preferences/passkeys, POST /preferences/phone/confirmation, POST /preferences/second-factor,
  POST /preferences/second-factor/codes`.split(/,\s*/);

export const titleOf = ({ name, label }) => (label ? `${name}, ${label}` : name);

/** Each figure as a multiple of its target. */
function strainsOf({ small, large, isPage, grows, postsPerSecond }) {
  const most = isPage ? PAGE_MS : postsPerSecond ? (1000 * SIZES.large) / postsPerSecond : Infinity;
  const growth = large.ms / small.ms / GROWTH[grows ? 'linear' : 'constant'];
  return {
    time: large.ms / most,
    wait: Math.max(large.guest, large.writer) / WAIT_MS,
    // A quicker one can triple by chance, above all if it runs only once.
    growth: Math.min(growth, large.ms / ((isPage ? PAGE_MS : WAIT_MS) / 2)),
  };
}

export function report(database, cases) {
  const rows = cases
    .filter(({ small, large }) => small && large)
    .map((each) => ({ ...each, strains: Object.entries(strainsOf(each)) }))
    .map(({ strains, ...each }) => ({
      ...each,
      worst: Math.max(...strains.map(([, strain]) => strain)),
      misses: strains.filter(([, strain]) => strain > 1).map(([name]) => name),
    }))
    .sort((a, b) => b.worst - a.worst);
  const line = (...cells) => console.log(`| ${cells.join(' | ')} |`);
  console.log('\n');
  line(database, 'Small, ms', 'Large, ms', 'Growth', 'A guest waits', 'A write waits', 'Misses');
  line(...Array(7).fill('---'));
  for (const { small, large, misses, ...each } of rows)
    line(
      titleOf(each),
      ...[small.ms, large.ms].map(Math.round),
      (large.ms / small.ms).toFixed(1),
      ...[large.guest, large.writer].map(Math.round),
      misses.join(', '),
    );
  const missing = rows.filter(({ misses }) => misses.length > 0).length;
  console.log(`\n${rows.length} of ${cases.length} ran, and ${missing} of those miss a target.`);
  console.log(`Not timed: ${NOT_TIMED.join(', ')}.`);
}
