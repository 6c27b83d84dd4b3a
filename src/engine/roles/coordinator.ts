import { createDeskActivities } from '../../../activities/answer.js';
import { createCatalogueActivities, type Services } from '../../../activities/catalogue.js';
import { COORDINATOR_QUEUE } from '../../../workflows/names.js';
import { messageOf } from '../../errors.js';
import { maskSecrets } from '../../secrets.js';
import { renewHold } from '../../store/catalogue/campaigns.js';
import {
  type Database,
  locateStore,
  type StoreLocation,
  withDatabase,
} from '../../store/catalogue/database.js';
import { RENEW_EVERY_MS } from '../../store/catalogue/holder.js';
import { packagePath } from '../../version.js';
import { Progress } from '../cluster/progress.js';
import { StatusFeed } from '../status-feed.js';
import { bindActivities, type Observer } from './bind.js';
import { exportOnThread } from './export-thread.js';
import { type RoleContext, type RoleOptions, runRole } from './role.js';

export interface CoordinatorOptions extends RoleOptions {
  store?: string;
}

export function runCoordinator(options: CoordinatorOptions): Promise<void> {
  const location = locateStore(options.store);
  return runRole('coordinator', options, (context) =>
    withDatabase(location, (db) => coordinate(context, db, location)),
  );
}

async function coordinate(context: RoleContext, db: Database, location: StoreLocation) {
  const { nats, prefix, artefacts, log, metrics } = context;
  const progress = new Progress(nats, prefix);
  const states = new Map<string, string>();
  const feed = new StatusFeed(db, (status) => {
    const { name, state, done, failed, total } = status;
    if (states.get(name) !== state) {
      log.info({ campaign: name, state, done, failed, total }, 'campaign state');
    }
    states.set(name, state);
    void progress.publish('status', name, status);
  });
  const services: Services = {
    db,
    artefacts,
    engine: 'cluster',
    folder: location.folder,
    exportCampaign: (request) => exportOnThread(location, request),
    onChange: feed.onChange,
  };
  metrics.addGauge('rvesweep_campaigns_running', 'Campaigns that are running on the cluster', () =>
    db.campaign.count({ where: { engine: 'cluster', state: 'running' } }),
  );

  const renew = () =>
    renewHold(db, { engine: 'cluster' }).catch((error) => log.warn(messageOf(error)));
  await renew();
  const renewing = setInterval(renew, RENEW_EVERY_MS);
  try {
    await context.serve({
      taskQueue: COORDINATOR_QUEUE,
      workflowBundle: { codePath: packagePath('dist/workflow-bundle.js') },
      activities: {
        ...bindActivities(createCatalogueActivities(services), metrics, troubleTeller(progress)),
        ...bindActivities(createDeskActivities(services), metrics),
      },
      maxConcurrentActivityTaskExecutions: 16,
      maxConcurrentWorkflowTaskExecutions: 16,
      maxCachedWorkflows: 300,
      // After a coordinator's death, its workflows move on to the next this soon.
      stickyQueueScheduleToStartTimeout: '3 seconds',
    });
  } finally {
    clearInterval(renewing);
    await feed.close();
  }
}

/** Temporal retries a failing catalogue in silence, so those who watch the campaign are told. */
function troubleTeller(progress: Progress): Observer {
  const troubled = new Set<string>();
  return (subject, error) => {
    const { name } = subject as { name?: string };
    if (name !== undefined && error !== null) {
      troubled.add(name);
      void progress.publish('trouble', name, maskSecrets(messageOf(error)));
    } else if (name !== undefined && troubled.delete(name)) {
      void progress.publish('trouble', name, null);
    }
  };
}
