import { element, remark } from '../dom.js';
import type { Section } from '../panel.js';

export const campaignSection: Section = {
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
