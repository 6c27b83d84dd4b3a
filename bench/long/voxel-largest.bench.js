// The largest grid that the voxel solver takes. It needs about 3 GB.

import { reportLargeGrid } from '../voxel-memory.js';

reportLargeGrid(256);
