import type { Route } from '../../../src';
import { bearer, type clientOf } from '../../support/server';

/** How a request ended, in any protocol. */
export interface Outcome {
  /** `OK`, or the error's code. */
  readonly code: string;
  readonly message?: string;
  /** The path of each bad value, joined by dots. */
  readonly paths?: string[];
}

/** `Bearer ann` is the user ann. */
export function authenticate({ headers }) {
  const id = headers.authorization?.replace('Bearer ', '');
  return id === undefined ? null : { id, roles: [] };
}

/** A route that runs a test's own code with the request's `context`. */
export class ContextRoute {
  private readonly works = [];

  readonly route: Route = {
    method: 'POST',
    path: '/work/:index',
    access: true,
    handle: async ({ params }, context) => ({
      body: { result: await this.works[Number(params.index)](context) },
    }),
  };

  pathTo(work): string {
    return `/work/${this.works.push(work) - 1}`;
  }
}

function refusal({ code, message, issues = [], details = [] }): Outcome {
  const paths = [...issues.map(({ path }) => path.join('.')), ...details.map(({ target }) => target)];
  return { code, message, paths };
}

/** Each call gives an {@link Outcome} with the answer's `data`, except `mutate`, which must succeed. */
export function writingClient(http: ReturnType<typeof clientOf>, contextRoute: ContextRoute) {
  /** Runs root fields of `Mutation` as one operation. */
  async function attempt(fields: string, user?: string) {
    const { data, errors } = await http.graphql(`mutation { ${fields} }`, {}, bearer(user));
    return errors ? refusal({ message: errors[0].message, ...errors[0].extensions }) : { code: 'OK', data };
  }

  /** The result of one root field. */
  async function mutate(field: string, user?: string) {
    const outcome = await attempt(`it: ${field}`, user);
    if (!('data' in outcome)) throw new Error(`${JSON.stringify(outcome)} from ${field}`);
    return outcome.data.it;
  }

  async function odata(method: string, url: string, body?: object, user?: string, headers = {}) {
    const { status, json, ...response } = await http.send(`/odata/${url.replaceAll(' ', '%20')}`, {
      method,
      headers: { ...(body && { 'content-type': 'application/json' }), ...bearer(user), ...headers },
      body: body && JSON.stringify(body),
    });
    return status >= 400 ? refusal(json.error) : { code: 'OK', data: json, headers: response.headers };
  }

  /** Sends `[method, url, body]` triples as one batch, and gives each one's code. */
  async function batch(parts: [string, string, object?][], { atomic = false, user = undefined } = {}) {
    const requests = parts.map(([method, url, body], index) => ({
      ...{ id: String(index), method, url, body },
      ...(atomic && { atomicityGroup: 'all' }),
    }));
    const outcome = await odata('POST', '$batch', { requests }, user);
    if (!('data' in outcome)) return [outcome.code];
    return outcome.data.responses.map(({ status, body }) => (status < 400 ? 'OK' : body.error.code));
  }

  async function inContext(work: (context) => unknown, user?: string) {
    const { status, json } = await http.send(contextRoute.pathTo(work), { body: '', headers: bearer(user) });
    return status >= 400 ? refusal(json.error) : { code: 'OK', data: json.result };
  }

  return { attempt, mutate, odata, batch, inContext };
}
