import { NotApplicable } from '../../meanfield/composite.js';
import * as schemes from '../../meanfield/mrp.js';
import { hasOnlyFibres, type Model, requireOneBareFamily, requirePackingRatio } from './model.js';

export const mrp: Model = {
  name: 'mrp',
  title: 'the MRP(RMTM, MT*) estimate',
  takesAnyShape: true,
  estimate(composite, context) {
    requireOneBareFamily(context);
    if (hasOnlyFibres(context.point)) {
      throw new NotApplicable('it is made for particles, not for endless fibres');
    }
    return schemes.mrp(composite, requirePackingRatio(context));
  },
};
