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
    GET /confirm, POST /confirm, GET /forgotten, POST /forgotten, GET /reset, POST /reset,
    GET /captcha, POST /login/passkey, POST /login/sso, GET /login/sso/callback,
    GET /login/code, POST /login/code, GET /login/code/entry, POST /login/code/entry,
    GET /login/second-factor, POST /login/second-factor,
    GET /healthz, GET /assets/:name, GET /accent.css, GET /logo`,
  member: `
    GET /threads/new, POST /threads, GET /threads/:id/posts, POST /threads/:id/posts,
    GET /posts/:id/edit, POST /posts/:id, GET /posts/:id/history,
    GET /posts/:id/deletion, POST /posts/:id/deletion,
    GET /posts/:id/report, POST /posts/:id/report,
    GET /preferences, POST /preferences, GET /preferences/password, POST /preferences/password,
    GET /preferences/security, POST /preferences/sso, POST /preferences/sso/deletion,
    GET /preferences/address, POST /preferences/address, POST /preferences/address/confirmation,
    GET /preferences/phone, POST /preferences/phone,
    POST /preferences/phone/confirmation, POST /preferences/phone/deletion,
    GET /preferences/second-factor, POST /preferences/second-factor,
    POST /preferences/second-factor/codes, POST /preferences/second-factor/deletion,
    GET /preferences/passkeys, POST /preferences/passkeys, GET /preferences/passkeys/:id,
    POST /preferences/passkeys/:id, POST /preferences/passkeys/:id/deletion,
    GET /preferences/devices, POST /preferences/devices/deletion,
    POST /preferences/devices/:id/deletion, GET /preferences/data, GET /preferences/data.json,
    GET /preferences/tokens, GET /preferences/tokens/new, POST /preferences/tokens,
    POST /preferences/tokens/:id/deletion,
    GET /preferences/deletion, POST /preferences/deletion`,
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
    POST /admin/members/:id/reset-link, POST /admin/members/:id/second-factor/deletion,
    GET /admin/logins, POST /admin/logins,
    GET /admin/mail, POST /admin/mail/test, POST /admin/mail/retry,
    GET /admin/settings, POST /admin/settings, GET /admin/audit`,
};

/** The same for the API, where a guest below the rank gets a 401. */
export const LOWEST_API_RANK = {
  guest: `
    GET /openapi.json, POST /login, POST /refresh, GET /members/:id,
    GET /categories, GET /categories/:id,
    GET /threads, GET /threads/:id, GET /threads/:id/posts, GET /posts/:id`,
  member: `
    POST /logout, GET /me, PATCH /me, PUT /me/icon, DELETE /me/icon, GET /members,
    POST /threads, PATCH /threads/:id, DELETE /threads/:id, POST /threads/:id/posts,
    PATCH /posts/:id, DELETE /posts/:id, POST /posts/:id/reports`,
  moderator: `
    GET /queue, DELETE /posts/:id/reports, POST /posts/:id/approval, POST /posts/:id/restoration,
    PUT /threads/:id/pin, DELETE /threads/:id/pin, PUT /threads/:id/lock, DELETE /threads/:id/lock,
    POST /threads/:id/merge, POST /threads/:id/split,
    PUT /members/:id/suspension, DELETE /members/:id/suspension, POST /members/:id/cleanup`,
  administrator: `GET /roles, POST /categories, PUT /categories/:id, DELETE /categories/:id`,
};
