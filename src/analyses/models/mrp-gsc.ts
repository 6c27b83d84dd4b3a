import { NotApplicable } from '../../meanfield/composite.js';
import * as schemes from '../../meanfield/mrp.js';
import { hasOnlySpheres, type Model, requirePackingRatio } from './model.js';

export const mrpGsc: Model = {
  name: 'mrp-gsc',
  title: 'the MRP(3-GSC, SC) estimate',
  estimate(composite, context) {
    if (!hasOnlySpheres(composite)) {
      throw new NotApplicable('it takes spheres only; mrp takes other particles');
    }
    return schemes.mrpGsc(composite, requirePackingRatio(context));
  },
};
