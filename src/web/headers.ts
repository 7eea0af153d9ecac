import type { RequestHandler, Response } from 'express';
import helmet from 'helmet';
import { DAY, SECOND } from '../base/time.js';
import type { Config } from '../config/config.js';

/** For the pages of a forum whose owner allows images from other sites. */
export function allowingRemoteImages(response: Response): Record<string, string> {
  const name = 'Content-Security-Policy';
  return { [name]: String(response.getHeader(name)).replace("img-src 'self'", '$& https:') };
}

export function securityHeaders(config: Config): RequestHandler {
  return helmet({
    contentSecurityPolicy: {
      useDefaults: false,
      directives: {
        defaultSrc: ["'none'"],
        scriptSrc: ["'self'"],
        connectSrc: ["'self'"],
        styleSrc: ["'self'"],
        manifestSrc: ["'self'"],
        // Bootstrap draws its form controls with data: images.
        imgSrc: ["'self'", 'data:'],
        formAction: ["'self'"],
        objectSrc: ["'none'"],
        baseUri: ["'none'"],
        frameAncestors: ["'none'"],
        upgradeInsecureRequests: config.https ? [] : null,
      },
    },
    strictTransportSecurity: {
      maxAge: (365 * DAY) / SECOND,
      includeSubDomains: config.hstsSubdomains,
    },
    xFrameOptions: { action: 'deny' },
    // Under helmet's default, Chromium sends `Origin: null` with our own forms.
    referrerPolicy: { policy: 'same-origin' },
  });
}
