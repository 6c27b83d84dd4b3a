// The HTML around the browser code. It needs nothing but itself, and its policy allows nothing else.

import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { OperationError } from '#errors';
import { packagePath } from '#version';
import { DATA_ELEMENT, DATA_FORMAT, type ReportData } from './data.js';

const DATA_OPENING = `<script type="application/json" id="${DATA_ELEMENT}">`;

export function reportPage(data: ReportData): string {
  // Without a "<", no text of the user's can end the element or open a comment.
  const json = JSON.stringify(data).replaceAll('<', '\\u003c');
  return scriptedPage(data.name, `${DATA_OPENING}${json}</script>`, "'none'");
}

/** Without data of its own, the browser code asks its server. */
export function livePage(): string {
  return scriptedPage('Campaigns', '', "'self'");
}

/** Stands in for a report that could not be made. */
export function faultPage(name: string, fault: string): string {
  const body = `<h1>${escapeHtml(name)}</h1>
<p>The tables beside this file are complete, but the report could not be made:</p>
<pre>${escapeHtml(fault)}</pre>
<p>The command <code>rvesweep report</code> tries again.</p>`;
  return page(name, "default-src 'none'; img-src data:", body);
}

/** The JSON text that `reportPage` put into a page. */
export function dataIn(html: string): string {
  const start = html.indexOf(DATA_OPENING) + DATA_OPENING.length;
  const json = html.slice(start, html.indexOf('</script>', start));
  if (!json.startsWith(`{"format":${DATA_FORMAT},`)) {
    throw new OperationError(
      'The coordinator is of another release, whose report this one cannot show live. Use "rvesweep report", or serve from that release.',
    );
  }
  return json;
}

function scriptedPage(title: string, data: string, connections: string): string {
  const [script, style] = ['main.js', 'style.css'].map((file) =>
    readFileSync(packagePath('dist', 'report', file), 'utf8'),
  );
  const policy = [
    "default-src 'none'",
    `script-src 'sha256-${createHash('sha256').update(script).digest('base64')}'`,
    "style-src 'unsafe-inline'",
    'img-src data:',
    `connect-src ${connections}`,
  ];
  const body = `<style>${style}</style>
<main><noscript>This page draws its figures with JavaScript, which is turned off.</noscript></main>
${data}
<script>${script}</script>`;
  return page(title, policy.join('; '), body);
}

function page(title: string, policy: string, body: string): string {
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(title)} · rvesweep</title>
<link rel="icon" href="data:,">
${body}
</html>
`;
}

function escapeHtml(text: string): string {
  return text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}
