// The script of both pages. A report carries its data, and the live page asks its server.

import { DATA_ELEMENT } from '../data.js';
import { showLivePage } from './live/pages.js';
import { ReportView } from './report-view.js';

const root = document.querySelector('main') as HTMLElement;
const data = document.getElementById(DATA_ELEMENT)?.textContent;
if (data) {
  new ReportView(root).show(JSON.parse(data));
} else {
  showLivePage(root);
}
