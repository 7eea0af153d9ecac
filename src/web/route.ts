import type { CategoryPermission, Permission } from '../access/permissions.js';
import { can, moderates, type Viewer } from '../access/viewer.js';
import type { Site } from '../models/site/site.js';
import type { Context, Controller } from './context.js';
import { type RequiredStepCode, requiredStepOf } from './required-steps.js';

/** Who may use a route. A guest who may not is sent to log in, and a member gets a 403. */
export type Rule = (viewer: Viewer, site: Site) => boolean;

export const anyone: Rule = () => true;
export const readers: Rule = (viewer, site) => viewer.member !== null || !site.settings.membersOnly;
export const members: Rule = (viewer) => viewer.member !== null;

/** Holders of any of these permissions. */
export function may(...permissions: Permission[]): Rule {
  return (viewer) => can(viewer, permissions);
}

/** Holders of this permission, and category moderators. The model then asks about the category. */
export function moderators(permission: CategoryPermission, ...others: Permission[]): Rule {
  return (viewer) => moderates(viewer, permission) || can(viewer, others);
}

interface Options {
  /** The path of the page that holds this route's form, if it is not the route's own. */
  form?: string;
  /** Its form shows what is stored, and writes only what its user changed. */
  edits?: boolean;
  /** The fields that may carry files. */
  upload?: string | string[];
  /** A guest gets a session here, for the token in the page's form. */
  guestForm?: boolean;
  /** Open to a member who must otherwise do something first: whatever that is, or only the named step. */
  skipsRequiredSteps?: boolean | RequiredStepCode;
  /** Needs a recent full login; a member without one is asked to log in again. */
  fresh?: boolean;

  /** The same for everyone, so it is served before any session is loaded or begun. */
  sessionless?: boolean;
  /** Its address or its body is signed, so it needs no session, token or origin. */
  signed?: boolean;
}

export interface Route extends Options {
  method: 'get' | 'post';
  path: string;
  rule: Rule;
  controller: Controller;
}

export function requiredStepBefore(
  { skipsRequiredSteps }: Route,
  { site, viewer }: Context,
): ReturnType<typeof requiredStepOf> {
  const step = requiredStepOf(site, viewer.member);
  return skipsRequiredSteps === true || skipsRequiredSteps === step?.code ? undefined : step;
}

export function get(path: string, rule: Rule, controller: Controller, options?: Options): Route {
  return { method: 'get', path, rule, controller, ...options };
}

export function post(path: string, rule: Rule, controller: Controller, options?: Options): Route {
  return { method: 'post', path, rule, controller, ...options };
}
