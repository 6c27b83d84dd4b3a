import { createAdminActivities } from '#activities/admin-requests';
import { createCatalogueActivities } from '#activities/catalogue';
import type { Services } from '#activities/services';
import { messageOf } from '#errors';
import { maskSecrets } from '#secrets';
import { countClusterRuns, renewLease } from '#store/catalogue/campaigns';
import {
  type Database,
  locateStore,
  type StoreLocation,
  withDatabase,
} from '#store/catalogue/database';
import { RENEW_EVERY_MS } from '#store/catalogue/lease';
import { packagePath } from '#version';
import { COORDINATOR_QUEUE } from '#workflows/names';
import { ProgressStream } from '../cluster/progress.js';
import { StatusFeed } from '../status-feed.js';
import { bindActivities, type Observer } from './bind.js';
import { exportOnThread } from './export-thread.js';
import { type RoleContext, type RoleOptions, runRole } from './role.js';

export function runCoordinator(options: RoleOptions & { store?: string }): Promise<void> {
  const location = locateStore(options.store);
  return runRole('coordinator', options, (context) =>
    withDatabase(location, (db) => coordinate(context, db, location)),
  );
}

async function coordinate(context: RoleContext, db: Database, location: StoreLocation) {
  const { nats, prefix, artefacts, log, metrics } = context;
  const progress = new ProgressStream(nats, prefix);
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
    countClusterRuns(db),
  );

  const renew = () =>
    renewLease(db, { engine: 'cluster' }).catch((error) => log.warn(messageOf(error)));
  await renew();
  const renewing = setInterval(renew, RENEW_EVERY_MS);
  try {
    await context.serve({
      taskQueue: COORDINATOR_QUEUE,
      workflowBundle: { codePath: packagePath('dist/workflow-bundle.js') },
      activities: {
        ...bindActivities(createCatalogueActivities(services), metrics, faultPublisher(progress)),
        ...bindActivities(createAdminActivities(services), metrics),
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

/** Temporal retries a failing activity in silence, so its error is published to the watchers. */
function faultPublisher(progress: ProgressStream): Observer {
  const faulty = new Set<string>();
  return (runOrSubmission, error) => {
    const { name } = runOrSubmission as { name?: string };
    if (name !== undefined && error !== null) {
      faulty.add(name);
      void progress.publish('trouble', name, maskSecrets(messageOf(error)));
    } else if (name !== undefined && faulty.delete(name)) {
      void progress.publish('trouble', name, null);
    }
  };
}
