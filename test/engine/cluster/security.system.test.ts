import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect, createSecureServer } from 'node:http2';
import { join } from 'node:path';
import { nkeys } from '@nats-io/transport-node';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { maskSecrets } from '#secrets';
import { smallCampaign } from '#test/support/campaigns';
import { rvesweep, rvesweepJson, scratchFolder, writeInput } from '#test/support/cli';
import { TestCluster } from '#test/support/cluster';
import { startNats } from '#test/support/servers';

const API_KEY = 'key-that-must-stay-secret';

let cluster;
let gateway;

/** An authority, with a certificate for the servers and one for the clients. */
function makeCertificates(folder) {
  const request = (name, ...args) => {
    const key = [
      '-newkey',
      'ec',
      '-pkeyopt',
      'ec_paramgen_curve:prime256v1',
      '-nodes',
      '-keyout',
      `${name}.key`,
    ];
    execFileSync(
      'openssl',
      ['req', '-x509', ...key, '-out', `${name}.pem`, '-subj', `/CN=${name}`, ...args],
      { cwd: folder, stdio: 'pipe' },
    );
  };
  request('authority');
  const leaf = [
    '-CA',
    'authority.pem',
    '-CAkey',
    'authority.key',
    '-addext',
    'basicConstraints=CA:FALSE',
  ];
  request('server', ...leaf, '-addext', 'subjectAltName=DNS:localhost,IP:127.0.0.1');
  request('client', ...leaf);
  return (name) => join(folder, name);
}

/**
 * Temporal's development server has no TLS, so it stands behind a gateway, as a hosted one does.
 * The gateway lets through only callers with a client certificate and the API key.
 */
async function startGateway(file, target) {
  const upstream = connect(`http://${target}`).on('error', () => {});
  const [key, cert, ca] = ['server.key', 'server.pem', 'authority.pem'].map((name) =>
    readFileSync(file(name)),
  );
  const server = createSecureServer({ key, cert, ca, requestCert: true });
  server.on('stream', (call, headers) => {
    call.on('error', () => {});
    if (headers.authorization !== `Bearer ${API_KEY}`) {
      const refusal = { 'grpc-status': '16', 'grpc-message': `bad key ${headers.authorization}` };
      call.respond(
        { ':status': 200, 'content-type': 'application/grpc', ...refusal },
        { endStream: true },
      );
      return;
    }
    const forwarded = upstream
      .request({ ...headers, ':scheme': 'http' })
      .on('error', () => call.close());
    const trailers = {};
    forwarded.on('trailers', (received) => Object.assign(trailers, received));
    forwarded.on('response', (received) => {
      const isWhole = 'grpc-status' in received;
      if (!call.closed) {
        call.respond(received, { endStream: isWhole, waitForTrailers: !isWhole });
        call.on('wantTrailers', () => call.sendTrailers(trailers));
        forwarded.pipe(call);
      }
    });
    call.on('close', () => forwarded.close(8)).pipe(forwarded);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { port: server.address().port, close: () => [server.close(), upstream.destroy()] };
}

/** A NATS operator, account and user, whose tokens are signed here. */
function makeNatsAccount(folder) {
  const encode = (value) => Buffer.from(value).toString('base64url');
  const sign = (issuer, subject, nats) => {
    const claims = {
      iat: 1,
      jti: 'test',
      iss: issuer.getPublicKey(),
      sub: subject.getPublicKey(),
      nats: { ...nats, version: 2 },
    };
    const body = [{ typ: 'JWT', alg: 'ed25519-nkey' }, claims]
      .map((part) => encode(JSON.stringify(part)))
      .join('.');
    return `${body}.${encode(issuer.sign(Buffer.from(body)))}`;
  };
  const [operator, system, account, user] = [
    nkeys.createOperator(),
    nkeys.createAccount(),
    nkeys.createAccount(),
    nkeys.createUser(),
  ];
  const unlimited = { subs: -1, data: -1, payload: -1 };
  const limits = {
    ...unlimited,
    conn: -1,
    mem_storage: -1,
    disk_storage: -1,
    streams: -1,
    consumer: -1,
  };
  const settings = `operator: "${sign(operator, operator, { type: 'operator' })}"
    system_account: ${system.getPublicKey()}
    resolver: MEMORY
    resolver_preload: {
      ${system.getPublicKey()}: "${sign(operator, system, { type: 'account' })}"
      ${account.getPublicKey()}: "${sign(operator, account, { type: 'account', limits })}"
    }`;
  const block = (title, text) => `-----BEGIN ${title}-----\n${text}\n------END ${title}------\n\n`;
  const credentials =
    block('NATS USER JWT', sign(account, user, { type: 'user', ...unlimited })) +
    block('USER NKEY SEED', Buffer.from(user.getSeed()));
  return {
    settings: writeInput(folder, 'nats.conf', settings),
    credentials: writeInput(folder, 'user.creds', credentials),
  };
}

beforeAll(async () => {
  cluster = await TestCluster.start();
  const file = makeCertificates(cluster.folder);
  const account = makeNatsAccount(cluster.folder);
  gateway = await startGateway(file, cluster.env.TEMPORAL_ADDRESS);
  await cluster.nats.stop();
  const tls = [
    '--tlsverify',
    '--tlscert',
    file('server.pem'),
    '--tlskey',
    file('server.key'),
    '--tlscacert',
    file('authority.pem'),
  ];
  cluster.nats = await startNats(cluster.folder, [...tls, '-c', account.settings]);
  cluster.env = {
    TEMPORAL_ADDRESS: `127.0.0.1:${gateway.port}`,
    TEMPORAL_API_KEY: API_KEY,
    TEMPORAL_TLS_SERVER_NAME: 'localhost',
    TEMPORAL_TLS_SERVER_CA_CERT_PATH: file('authority.pem'),
    TEMPORAL_TLS_CLIENT_CERT_PATH: file('client.pem'),
    TEMPORAL_TLS_CLIENT_KEY_PATH: file('client.key'),
    NATS_URL: `tls://127.0.0.1:${cluster.nats.port}`,
    NATS_CA: file('authority.pem'),
    NATS_CERT: file('client.pem'),
    NATS_KEY: file('client.key'),
    NATS_CREDS: account.credentials,
  };
});

afterAll(async () => {
  await cluster?.stop();
  gateway?.close();
});

test('a campaign runs over mutual TLS, with an API key and NATS credentials', async () => {
  const args = ['--log-level', 'debug'];
  const roles = await Promise.all([
    cluster.startCoordinator({ args }),
    cluster.startWorker({ args }),
  ]);
  const cwd = scratchFolder();
  const run = ['run', writeInput(cwd, 'c.json', smallCampaign()), '--cluster'];
  expect(await rvesweepJson(run, { cwd, env: cluster.env })).toMatchObject({ computed: 10 });
  expect(roles.map(({ output }) => output.stderr).join('')).not.toContain(API_KEY);
});

test.each([
  [
    'a wrong API key',
    { TEMPORAL_API_KEY: 'wrong-but-secret' },
    /Temporal at .*bad key Bearer \*\*\*/,
  ],
  [
    'no client certificate',
    { TEMPORAL_TLS_CLIENT_CERT_PATH: undefined, TEMPORAL_TLS_CLIENT_KEY_PATH: undefined },
    /Temporal at/,
  ],
  ['an unknown authority', { NATS_CA: undefined }, /NATS at .*certificate/],
  ['no NATS credentials', { NATS_CREDS: undefined }, /NATS at .*Authorization/],
])('%s is refused with its cause', async (_, change, message) => {
  const { status, stderr } = await rvesweep(['list', '--cluster'], {
    env: { ...cluster.env, ...change },
  });
  expect([status, stderr]).toEqual([1, expect.stringMatching(message)]);
});

test('a NATS address can carry a user and a password', async () => {
  const nats = await startNats(scratchFolder(), ['--user', 'me', '--pass', 'p@ss/word']);
  const plain = {
    NATS_CA: undefined,
    NATS_CERT: undefined,
    NATS_KEY: undefined,
    NATS_CREDS: undefined,
  };
  const listWith = (password) => {
    const NATS_URL = `nats://me:${encodeURIComponent(password)}@127.0.0.1:${nats.port}`;
    return rvesweep(['list', '--cluster'], { env: { ...cluster.env, ...plain, NATS_URL } });
  };
  const [right, wrong] = await Promise.all([listWith('p@ss/word'), listWith('guess')]);
  await nats.stop();
  expect(right.stderr).toMatch(/No coordinator/);
  expect(wrong.stderr).toMatch(/Authorization/);
});

test.each([
  ['postgresql://me:p@ss@db/x?sslmode=require', 'postgresql://***@db/x?sslmode=require'],
  ['at nats://token@a:1,nats://u:p@b:2 failed', 'at nats://***@a:1,nats://***@b:2 failed'],
  ['postgres://db/x?user=me&password=pw&a=1', 'postgres://db/x?user=me&password=***&a=1'],
])('%s is masked', (text, masked) => {
  expect(maskSecrets(text)).toBe(masked);
});
