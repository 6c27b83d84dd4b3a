import { createDesk, type Desk } from '../../activities/desk.js';
import type { ExportChoice } from '../../activities/export.js';
import { folderArtefacts } from '../store/artefacts/folder.js';
import { findCampaign, unknownCampaign } from '../store/catalogue/campaigns.js';
import {
  type Database,
  hasCatalogue,
  locateStore,
  openDatabase,
} from '../store/catalogue/database.js';
import type { WrittenFile } from '../store/tables/files.js';
import type { ClusterLink } from './cluster/link.js';
import type { StoreOptions } from './options.js';

/** The campaigns of a store, read from its catalogue or, failing that, through a coordinator. */
export class Campaigns {
  private link: Promise<ClusterLink> | undefined;

  private constructor(
    private readonly folder: string,
    /** Undefined if there is no catalogue here, or the coordinator's is meant. */
    private readonly db: Database | undefined,
    readonly isRemote: boolean,
  ) {}

  /** Without `cluster`, the cluster is asked only if it is configured and this store cannot answer. */
  static async open({ store, cluster }: StoreOptions, name?: string): Promise<Campaigns> {
    const location = locateStore(store);
    const db = !cluster && hasCatalogue(location) ? await openDatabase(location) : undefined;
    const canAnswer =
      db !== undefined && (name === undefined || (await findCampaign(db, name)) !== null);
    if (cluster || (!canAnswer && process.env.TEMPORAL_ADDRESS)) {
      await db?.$disconnect();
      return new Campaigns(location.folder, undefined, true);
    }
    return new Campaigns(location.folder, db, false);
  }

  static async use<Result>(
    options: StoreOptions,
    name: string | undefined,
    work: (campaigns: Campaigns) => Promise<Result>,
  ): Promise<Result> {
    const campaigns = await Campaigns.open(options, name);
    try {
      return await work(campaigns);
    } finally {
      await campaigns.close();
    }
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

  async desk(): Promise<Desk> {
    const { db, folder } = this;
    if (this.isRemote) {
      return (await import('./cluster/remote-desk.js')).remoteDesk(await this.cluster());
    }
    return db ? createDesk({ db, folder, artefacts: folderArtefacts(folder) }) : EMPTY_DESK;
  }

  async export(name: string, folder: string, choice: ExportChoice): Promise<WrittenFile[]> {
    if (this.isRemote) {
      const { fetchFiles } = await import('./cluster/remote-desk.js');
      return fetchFiles(await this.cluster(), folder, 'fetchExport', name, choice);
    }
    if (this.db === undefined) {
      throw unknownCampaign(name, []);
    }
    const { exportCampaign } = await import('../../activities/export.js');
    return exportCampaign(this.db, { name, folder, ...choice });
  }

  async close(): Promise<void> {
    const link = await this.link?.catch(() => undefined);
    await Promise.all([link?.close(), this.db?.$disconnect()]);
  }
}

const refuse = (name: string) => Promise.reject(unknownCampaign(name, []));

const EMPTY_DESK: Desk = {
  list: async () => [],
  status: refuse,
  document: refuse,
  ask: refuse,
  remove: refuse,
};
