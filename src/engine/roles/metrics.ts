import { createServer } from 'node:http';
import { Counter, collectDefaultMetrics, Gauge, Histogram, Registry } from 'prom-client';
import { listen } from '../listen.js';

export class Metrics {
  private readonly registry = new Registry();

  private readonly activities = new Counter({
    name: 'rvesweep_activities_total',
    help: 'Activities that ended, by their name and outcome',
    labelNames: ['activity', 'outcome'],
    registers: [this.registry],
  });

  private readonly durations = new Histogram({
    name: 'rvesweep_activity_seconds',
    help: 'How long activities took',
    labelNames: ['activity'],
    buckets: [0.01, 0.1, 1, 10, 100, 1000],
    registers: [this.registry],
  });

  countActivity(activity: string, outcome: string, seconds: number): void {
    this.activities.inc({ activity, outcome });
    this.durations.observe({ activity }, seconds);
  }

  /** Adds a gauge that is read at each scrape. */
  addGauge(name: string, help: string, read: () => number | Promise<number>): void {
    const gauge: Gauge = new Gauge({
      name,
      help,
      registers: [this.registry],
      collect: async () => gauge.set(await read()),
    });
  }

  /** Serves /metrics, and /healthz for a liveness probe. Returns the address and how to stop. */
  async serve(port: number, host: string) {
    collectDefaultMetrics({ register: this.registry });
    const server = createServer(async (request, response) => {
      if (request.url !== '/metrics') {
        response.writeHead(request.url === '/healthz' ? 200 : 404).end();
        return;
      }
      const text = await this.registry.metrics().catch(() => undefined);
      response.writeHead(text ? 200 : 503, { 'content-type': this.registry.contentType }).end(text);
    });
    return listen(server, port, host);
  }
}
