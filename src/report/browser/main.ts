// The script of both pages. A report carries its data, and the live page asks its server.

import { DATA_ELEMENT } from '../data.js';
import { showCampaign, showList } from './live-page.js';
import { ReportView } from './report-view.js';

const root = document.querySelector('main') as HTMLElement;
const data = document.getElementById(DATA_ELEMENT)?.textContent;
const campaign = new URLSearchParams(location.search).get('campaign');
if (data) {
  new ReportView(root).show(JSON.parse(data));
} else if (campaign === null) {
  showList(root);
} else {
  showCampaign(root, campaign);
}
