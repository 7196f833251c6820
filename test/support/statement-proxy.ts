import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';

/** Reads what one client sends in PostgreSQL's protocol, and tells of each statement that it has run. */
function statementReader(onRun: (sql: string) => void): (chunk: Buffer) => void {
  const prepared = new Map<string, string>();
  const portals = new Map<string, string>();
  let pending = Buffer.alloc(0);
  // The start-up message alone has no byte for its type.
  let typeBytes = 0;

  function read(type: string, body: Buffer): void {
    const [first, second] = body.toString().split('\0', 2);
    if (type === 'P') prepared.set(first, second);
    else if (type === 'B') portals.set(first, prepared.get(second));
    else if (type === 'E') onRun(portals.get(first));
    else if (type === 'Q') first.split(/;(?=\s*\S)/).forEach((sql) => onRun(sql.trim()));
  }

  return (chunk) => {
    pending = Buffer.concat([pending, chunk]);
    while (pending.length >= typeBytes + 4) {
      const end = typeBytes + pending.readInt32BE(typeBytes);
      if (pending.length < end) return;
      read(pending.toString('latin1', 0, typeBytes), pending.subarray(typeBytes + 4, end));
      pending = pending.subarray(end);
      typeBytes = 1;
    }
  };
}

/** Stands on loopback between a program and the PostgreSQL database at `location`, which must not ask for TLS. */
export async function proxyStatements(location: string) {
  const target = new URL(location);
  const sockets = new Set<Socket>();
  let statements: string[] = [];

  const server = createServer({ noDelay: true }, (client) => {
    const upstream = connect({ host: target.hostname, port: Number(target.port || 5432), noDelay: true });
    client.on(
      'data',
      statementReader((sql) => statements.push(sql)),
    );
    client.pipe(upstream).pipe(client);
    for (const socket of [client, upstream]) {
      sockets.add(socket);
      socket.on('error', () => [client, upstream].forEach((each) => each.destroy()));
    }
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');

  return {
    location: Object.assign(new URL(location), {
      host: `127.0.0.1:${(server.address() as AddressInfo).port}`,
    }).href,
    /** The statements that are run during `work`, on all connections. */
    async during(work: () => Promise<unknown>): Promise<string[]> {
      statements = [];
      await work();
      return statements;
    },
    async close(): Promise<void> {
      for (const socket of sockets) socket.destroy();
      await once(server.close(), 'close');
    },
  };
}
