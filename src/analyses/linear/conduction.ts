import { CONDUCTION } from '#numerics/materials/linear-law';
import { COMPONENT_NAMES, INDEX_PAIRS } from '#numerics/materials/mandel';
import { type Row, resultColumn } from '#table';
import { linearAnalysis } from './linear-analysis.js';

const UNIT = 'W/(m K)';

const CONDUCTIVITY_COLUMNS = [
  resultColumn('conductivity', UNIT, 'Conductivity of the nearest isotropic tensor'),
  ...COMPONENT_NAMES.map((ij) => resultColumn(`k${ij}`, UNIT, `Conductivity, component ${ij}`)),
];

export const conductionAnalysis = linearAnalysis(CONDUCTION, {
  description: 'The conductivity tensor',
  needs: 'a conductivity',
  columns: () => CONDUCTIVITY_COLUMNS,
  values({ tensor }) {
    const row: Row = { conductivity: (tensor[0] + tensor[4] + tensor[8]) / 3 };
    INDEX_PAIRS.forEach(([i, j], k) => {
      row[`k${COMPONENT_NAMES[k]}`] = tensor[3 * i + j];
    });
    return row;
  },
});
