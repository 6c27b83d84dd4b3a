// The HTTP side of `serve`. It only reads.

import { createServer, type IncomingMessage, type Server } from 'node:http';
import { messageOf } from '../../errors.js';
import { maskSecrets } from '../../secrets.js';
import { livePage } from '../page.js';
import type { Progress } from './progress.js';
import { LiveReports } from './reports.js';

/** The campaigns that a server shows. */
export interface CampaignSource {
  progress(): Promise<Progress[]>;
  reportHtml(name: string): Promise<string>;
}

interface Reply {
  status?: number;
  type?: 'text/html' | 'application/json';
  headers?: Record<string, string>;
  body: string;
}

const LOOPBACK = /^(localhost|127(\.\d+){3}|\[?::1\]?)$/i;

export function isLoopback(host: string): boolean {
  return LOOPBACK.test(host);
}

/**
 * With `isLocal`, a request must name this machine as its host. Otherwise any web page could read
 * the results, by pointing a name of its own at 127.0.0.1.
 */
export function createLiveServer(source: CampaignSource, isLocal: boolean): Server {
  const page = livePage();
  const reports = new LiveReports((name) => source.reportHtml(name));

  async function answer({ method, url = '/', headers }: IncomingMessage): Promise<Reply> {
    if (method !== 'GET' && method !== 'HEAD') {
      return { status: 405, headers: { Allow: 'GET, HEAD' }, body: 'This server only reads.' };
    }
    if (isLocal && !isLoopback((headers.host ?? '').replace(/:\d+$/, ''))) {
      return { status: 403, body: 'Ask for localhost, or start the server with --host.' };
    }
    const [path, query] = url.split(/\?(.*)/s);
    if (path === '/') {
      return { type: 'text/html', body: page };
    }
    if (path === '/progress.json') {
      return { type: 'application/json', body: JSON.stringify(await source.progress()) };
    }
    if (path !== '/report.json' && path !== '/report.html') {
      return { status: 404, body: 'There is no such page.' };
    }
    const parameters = new URLSearchParams(query);
    const name = parameters.get('campaign');
    const progress = (await source.progress()).find((one) => one.name === name);
    if (progress === undefined) {
      return { status: 404, body: `The store has no campaign named "${name}".` };
    }
    const { stamp, html, json } = await reports.get(progress);
    if (path === '/report.html') {
      return { type: 'text/html', body: html };
    }
    return parameters.get('have') === stamp
      ? { status: 204, body: '' }
      : { type: 'application/json', body: `{"stamp":${JSON.stringify(stamp)},"data":${json}}` };
  }

  return createServer(async (request, response) => {
    const { status, type, headers, body } = await answer(request).catch(
      (error): Reply => ({ status: 503, body: maskSecrets(messageOf(error)) }),
    );
    response.writeHead(status ?? 200, {
      'Content-Type': `${type ?? 'text/plain'}; charset=utf-8`,
      'Cache-Control': 'no-store',
      'X-Content-Type-Options': 'nosniff',
      ...headers,
    });
    response.end(body);
  });
}
