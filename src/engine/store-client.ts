import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createAdmin } from '#activities/admin';
import type { CampaignAdmin } from '#activities/contract';
import type { ExportChoice } from '#activities/export';
import type { ReportOptions } from '#report/collect/index';
import { folderArtefacts } from '#store/artefacts/folder';
import { findCampaign, unknownCampaign } from '#store/catalogue/campaigns';
import {
  closeDatabase,
  type Database,
  hasCatalogue,
  locateStore,
  openDatabase,
} from '#store/catalogue/database';
import { REPORT_FILE, type WrittenFile } from '#store/run-files';
import type { ClusterLink } from './cluster/link.js';
import type { StoreOptions } from './options.js';

/** Reaches a store's campaigns through its catalogue or, failing that, a coordinator. */
export class StoreClient {
  private link: Promise<ClusterLink> | undefined;

  private constructor(
    private readonly folder: string,
    /** Undefined if there is no catalogue here, or the coordinator's is meant. */
    private readonly db: Database | undefined,
    readonly isRemote: boolean,
  ) {}

  /** Without `cluster`, a configured cluster is asked only if this store cannot answer. */
  static async open({ store, cluster }: StoreOptions, name?: string): Promise<StoreClient> {
    const location = locateStore(store);
    const db = !cluster && hasCatalogue(location) ? await openDatabase(location) : undefined;
    const canAnswer =
      db !== undefined && (name === undefined || (await findCampaign(db, name)) !== null);
    if (cluster || (!canAnswer && process.env.TEMPORAL_ADDRESS)) {
      if (db !== undefined) {
        await closeDatabase(db);
      }
      return new StoreClient(location.folder, undefined, true);
    }
    return new StoreClient(location.folder, db, false);
  }

  /** Connects on first use, and again after a failure. */
  cluster(): Promise<ClusterLink> {
    this.link ??= import('./cluster/link.js')
      .then(({ ClusterLink }) => ClusterLink.open())
      .catch((error) => {
        this.link = undefined;
        throw error;
      });
    return this.link;
  }

  async admin(): Promise<CampaignAdmin> {
    const { db, folder } = this;
    if (this.isRemote) {
      return (await import('./cluster/remote-admin.js')).remoteAdmin(await this.cluster());
    }
    return db ? createAdmin({ db, folder, artefacts: folderArtefacts(folder) }) : EMPTY_STORE;
  }

  async export(name: string, folder: string, choice: ExportChoice): Promise<WrittenFile[]> {
    if (this.isRemote) {
      const { fetchFiles } = await import('./cluster/remote-admin.js');
      return fetchFiles(await this.cluster(), folder, 'fetchExport', name, choice);
    }
    if (this.db === undefined) {
      throw unknownCampaign(name, []);
    }
    const { exportCampaign } = await import('#activities/export');
    return exportCampaign(this.db, { name, folder, ...choice });
  }

  /** The campaign's report as it stands now. The campaign's folder is left as it is. */
  async reportHtml(name: string, options: ReportOptions = {}): Promise<string> {
    const folder = await mkdtemp(join(tmpdir(), 'rvesweep-report-'));
    try {
      await this.export(name, folder, { formats: [], report: options });
      return await readFile(join(folder, REPORT_FILE), 'utf8');
    } finally {
      await rm(folder, { recursive: true, force: true });
    }
  }

  async close(): Promise<void> {
    const link = await this.link?.catch(() => undefined);
    await Promise.all([link?.close(), this.db && closeDatabase(this.db)]);
  }
}

const refuse = (name: string) => Promise.reject(unknownCampaign(name, []));

const EMPTY_STORE: CampaignAdmin = {
  list: async () => [],
  status: refuse,
  document: refuse,
  request: refuse,
  remove: refuse,
};
