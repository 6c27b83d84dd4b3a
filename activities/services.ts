import type { Artefacts } from '#store/artefacts/artefacts';
import type { Database } from '#store/catalogue/database';
import type { Engine } from '#store/catalogue/lease';
import type { WrittenFile } from '#store/run-files';
import type { ExportRequest } from './export.js';

/** What an engine hands to the coordinator's activities. */
export interface Services {
  db: Database;
  artefacts: Artefacts;
  engine: Engine;
  /** The store's folder, where each campaign's tables go. */
  folder: string;
  exportCampaign(request: ExportRequest): Promise<WrittenFile[]>;
  /** Called whenever a campaign's status may have changed. */
  onChange(name: string): void;
}
