/**
 * The lowest rank that each route lets in. A guest below it is asked to log in, and a member gets a
 * 403. Written out, rather than read from the route table, so that it can disagree with the table.
 */
export const LOWEST_RANK = {
  guest: `
    GET /, GET /threads, GET /threads/:id, GET /posts/:id, GET /categories, GET /categories/:id,
    GET /users/:id, GET /users/:id/icon,
    GET /questions/:id{/*rest}, GET /q/:id{/*rest}, GET /a/:id{/*rest},
    GET /setup, POST /setup, GET /register, POST /register, GET /login, POST /login,
    GET /logout, POST /logout,
    GET /healthz, GET /assets/:name, GET /accent.css, GET /logo`,
  member: `
    GET /threads/new, POST /threads, GET /threads/:id/posts, POST /threads/:id/posts,
    GET /posts/:id/edit, POST /posts/:id, GET /posts/:id/history,
    GET /posts/:id/deletion, POST /posts/:id/deletion,
    GET /posts/:id/report, POST /posts/:id/report,
    GET /preferences, POST /preferences, GET /preferences/password, POST /preferences/password`,
  moderator: `
    GET /moderation, POST /posts/:id/approval, POST /posts/:id/dismissal,
    GET /moderation/removals, POST /moderation/removals/:id/deletion,
    POST /posts/:id/restoration, POST /threads/:id/deletion,
    POST /threads/:id/pin, POST /threads/:id/pin/deletion,
    POST /threads/:id/lock, POST /threads/:id/lock/deletion,
    GET /threads/:id/edit, POST /threads/:id,
    GET /threads/:id/split, POST /threads/:id/split, GET /threads/:id/merge, POST /threads/:id/merge,
    GET /moderation/applicants,
    POST /moderation/applicants/:id/approval, POST /moderation/applicants/:id/deletion,
    GET /moderation/suspensions, GET /users/:id/suspension, POST /users/:id/suspension,
    POST /users/:id/suspension/deletion, POST /users/:id/cleanup`,
  administrator: `
    GET /admin, GET /admin/members.csv, GET /admin/members/new, POST /admin/members,
    GET /admin/members/:id, POST /admin/members/:id, POST /admin/members/:id/password,
    GET /admin/members/:id/deletion, POST /admin/members/:id/deletion,
    GET /admin/roles, GET /admin/roles/new, POST /admin/roles,
    GET /admin/roles/:id, POST /admin/roles/:id,
    GET /admin/roles/:id/deletion, POST /admin/roles/:id/deletion,
    GET /admin/categories, GET /admin/categories/new, POST /admin/categories,
    GET /admin/categories/:id, POST /admin/categories/:id, POST /admin/categories/:id/position,
    GET /admin/categories/:id/deletion, POST /admin/categories/:id/deletion,
    GET /admin/settings, POST /admin/settings, GET /admin/audit`,
};
