import { element, remark } from '../dom.js';
import type { PageSection } from '../panel.js';

export const campaignSection: PageSection = {
  id: 'campaign',
  title: 'Campaign',
  build: ({ data: { campaign, version, numerics } }) => [
    element('pre', {}, campaign),
    remark(
      'The file as it was run, with any --set applied.',
      `Report by rvesweep ${version}; results from version ${numerics} of the numerics.`,
    ),
  ],
};
