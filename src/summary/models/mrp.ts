import { NotApplicable } from '#numerics/meanfield/composite';
import { mrp, mrpGsc } from '#numerics/meanfield/mrp';
import {
  hasOnlyFibres,
  hasOnlySpheres,
  type Model,
  requireOneBareFamily,
  requirePackingRatio,
} from './model.js';

export const mrpModel: Model = {
  name: 'mrp',
  title: 'the MRP(RMTM, MT*) estimate',
  takesAnyShape: true,
  estimate(composite, context) {
    requireOneBareFamily(context);
    if (hasOnlyFibres(context.point)) {
      throw new NotApplicable('it is made for particles, not for endless fibres');
    }
    return mrp(composite, requirePackingRatio(context));
  },
};

export const mrpGscModel: Model = {
  name: 'mrp-gsc',
  title: 'the MRP(3-GSC, SC) estimate',
  estimate(composite, context) {
    if (!hasOnlySpheres(composite)) {
      throw new NotApplicable('it takes spheres only; mrp takes other particles');
    }
    return mrpGsc(composite, requirePackingRatio(context));
  },
};
