import { createHash, timingSafeEqual } from 'node:crypto';
import { isIPv4 } from 'node:net';
import type { MiddlewareHandler } from 'hono';

export function isLoopback(host: string): boolean {
  return ['localhost', '::1', '[::1]'].includes(host) || (isIPv4(host) && host.startsWith('127.'));
}

/** With a token, lets in those who give it. Without, those who asked for a loopback address. */
export function guard(token: string | undefined): MiddlewareHandler {
  return async (context, next) => {
    if (token === undefined) {
      // Another site can point its own name at 127.0.0.1, and so have a visitor's browser read this page for it.
      if (!isLoopback(new URL(context.req.url).hostname))
        return context.text('Without a token, this page answers only to localhost and loopback addresses.\n', 403);
    } else if (!timingSafeEqual(digest(offered(context.req.header('Authorization'))), digest(token))) {
      const challenge = { 'WWW-Authenticate': 'Basic realm="cellrig", charset="UTF-8"' };
      return context.text('Give the token, as the password of any user or as a bearer token.\n', 401, challenge);
    }
    return next();
  };
}

function offered(authorization = ''): string {
  const [, scheme = '', value = ''] = /^(basic|bearer) +(.+)$/i.exec(authorization) ?? [];
  return scheme.toLowerCase() === 'basic'
    ? Buffer.from(value, 'base64')
        .toString()
        .replace(/^[^:]*:/, '')
    : value;
}

const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
