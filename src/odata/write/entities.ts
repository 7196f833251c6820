import { badInput } from '../../errors';
import { allows, fieldsOf, type Key, type Relation, type Resource } from '../../model/model';
import { findByName } from '../../query/members';
import { identityOf } from '../../write/keys';
import { Existing } from '../../write/parse/input';
import { transact } from '../../write/transaction';
import { Writer } from '../../write/writer';
import type { Call } from '../call';
import { entityPath } from '../edm';
import { checkConditions, isConditional } from '../etag';
import { headerOf, type ODataResponse } from '../http/exchange';
import { preference } from '../http/negotiation';
import { locate, locateExisting } from '../read/locate';
import { mayRead, readBack } from '../read/read-back';
import { valueOutput } from '../read/selection';
import type { JsonRow } from '../read/shaping';
import { missing } from '../read/read';
import type { Step } from '../target';
import { writeAtOnce } from './at-once';
import { keyAt, preconditionOf } from './conditions';
import {
  dropRepeatedForeignKey,
  type Entries,
  expansionsOf,
  type Nesting,
  PayloadReader,
} from './entity-input';
import { controlInformation } from './references';

type Payload = Readonly<Record<string, unknown>>;

/** Turns the answer to a read into that to a write, which has a body only if `Prefer: return` or the default says so. */
export function asPreferred(call: Call, response: ODataResponse, showsByDefault: boolean): ODataResponse {
  const preferred = preference(call.request, 'return')?.value.toLowerCase();
  const shows =
    response.status !== 204 &&
    (preferred === 'representation' || (preferred !== 'minimal' && showsByDefault));
  const headers = { ...response.headers };
  if (preferred === (shows ? 'representation' : 'minimal'))
    headers['preference-applied'] = `return=${preferred}`;
  if (shows) return { ...response, headers };
  delete headers['content-type'];
  return { status: 204, headers, body: '' };
}

function withExpansions(call: Call, nesting: Nesting): Call {
  const { url, session } = call;
  const { expand = [] } = url.options;
  const asked = new Map(expand.map((item) => [item.name, item]));
  const implied = expansionsOf(nesting, session.user).filter(({ name }) => !findByName(asked, name, true));
  return { ...call, url: { ...url, options: { ...url.options, expand: [...expand, ...implied] } } };
}

async function created(call: Call, resource: Resource, key: Key, nesting: Nesting): Promise<ODataResponse> {
  return asCreated(call, resource, key, await readBack(withExpansions(call, nesting), resource, key));
}

function asCreated(call: Call, resource: Resource, key: Key, read: ODataResponse): ODataResponse {
  const response = asPreferred(call, read, true);
  // The database does not tell the key of a row that may not be read.
  if (resource.writing?.isBlind) return response;
  const location = call.request.serviceRoot + entityPath(resource, key);
  return response.status === 204
    ? { ...response, headers: { ...response.headers, location, 'odata-entityid': location } }
    : { ...response, status: 201, headers: { ...response.headers, location } };
}

/** Gives a new entity its link to the parent in the URL, where it is the entity that holds the link. */
function adopt(entries: Entries, { link, target, inverse }: Relation, parent: Key): boolean {
  const back = inverse === undefined ? undefined : target.members.get(inverse);
  if (link.kind !== 'direct') {
    // Linked only afterwards, it would get the default link as well.
    if (back?.kind !== 'relation' || !back.defaultLink) return false;
    const given = entries.get(back.name) as { connect?: Key[] } | undefined;
    entries.set(back.name, { ...given, connect: [...(given?.connect ?? []), parent] });
    return true;
  }
  if (back?.kind === 'relation') dropRepeatedForeignKey(entries, back, parent);
  const links: [string, unknown][] = back
    ? [[back.name, new Existing(parent)]]
    : link.to.map(({ name }, index) => [name, parent[link.from[index]?.name ?? '']]);
  for (const [name, value] of links) {
    if ((entries.get(name) ?? value) !== value) throw badInput(`The URL gives '${name}'. Leave it out.`);
    entries.set(name, value);
  }
  return true;
}

/** POST to an entity set or to a collection-valued navigation property (Protocol 11.4.2). */
export async function createEntity(
  call: Call,
  { resource, from }: Step,
  payload: Payload,
): Promise<ODataResponse> {
  const { session } = call;
  const nesting: Nesting = new Map();
  const entries = new PayloadReader(call).entity(resource, payload, 'create', nesting);
  const done = from
    ? undefined
    : await writeAtOnce(call, resource, { kind: 'create', input: Object.fromEntries(entries) });
  if (done) return asCreated(call, resource, done.key, done.response);
  return transact(session, async () => {
    const parent = from && (await locateExisting(call, from.step)).key;
    const isLinked = from && parent && adopt(entries, from.relation, parent);
    const key = await new Writer(session, resource).create(Object.fromEntries(entries));
    if (from && parent && !isLinked)
      await new Writer(session, from.step.resource).link(parent, from.relation.name, key);
    return created(call, resource, key, nesting);
  });
}

/** Clients send back what they read, so a value that the caller may not write is refused only if it differs. */
async function dropUnchanged(call: Call, resource: Resource, key: Key, entries: Entries): Promise<void> {
  const { session } = call;
  const fixed = fieldsOf(resource).filter(
    (field) =>
      entries.has(field.name) &&
      !resource.key.includes(field) &&
      allows(field.read, session.user) &&
      !allows(field.write, session.user),
  );
  if (fixed.length === 0 || !mayRead(call, resource)) return;
  const outputs = fixed.map(({ name }) => valueOutput(name));
  const row = (await session.read({
    resource,
    rows: { keys: [key] },
    result: { kind: 'row', outputs },
  })) as JsonRow | null;
  for (const field of fixed) {
    const values = [row?.[field.name], entries.get(field.name)];
    const [stored, given] = values.map((value) => identityOf([field], { [field.name]: value }));
    if (row && stored === given) entries.delete(field.name);
  }
}

/** The ETag that a 4.01 client may give in the body, in the place of a header. */
function etagInBody({ request }: Call, payload: Payload): string | undefined {
  const etag =
    headerOf(request, 'odata-version')?.trim() === '4.01' ? controlInformation(payload, 'etag') : undefined;
  return typeof etag === 'string' ? etag : undefined;
}

function asUpdated(call: Call, read: ODataResponse): ODataResponse {
  const { select, expand } = call.url.options;
  return asPreferred(call, read, select !== undefined || expand !== undefined);
}

/** PATCH or PUT, which creates the entity if it is missing and its key may be chosen (Protocol 11.4.3, 11.4.4). */
export async function updateEntity(call: Call, step: Step, payload: Payload): Promise<ODataResponse> {
  const { request, session } = call;
  const { resource, from } = step;
  const nesting: Nesting = new Map();
  const entries = new PayloadReader(call).entity(resource, payload, 'update', nesting);
  const inBody = etagInBody(call, payload);
  const ifMatch = headerOf(request, 'if-match');
  const hasOneCondition =
    request.headers['if-none-match'] === undefined &&
    (inBody === undefined || ifMatch === undefined || inBody === ifMatch);
  if (!from && hasOneCondition) {
    const change = {
      input: Object.fromEntries(entries),
      replace: request.method === 'PUT',
      ...preconditionOf(inBody ?? ifMatch),
    };
    const done = await writeAtOnce(call, resource, { kind: 'put', key: await keyAt(call, step), ...change });
    if (done) return asUpdated(call, done.response);
  }
  return transact(session, () => updateInSteps(call, step, entries, nesting, inBody));
}

async function updateInSteps(
  call: Call,
  step: Step,
  entries: Entries,
  nesting: Nesting,
  inBody: string | undefined,
): Promise<ODataResponse> {
  const { request, session } = call;
  const { resource } = step;
  const key = await keyAt(call, step);
  const mayCreate = !step.from && resource.key.every(({ write }) => allows(write, session.user));
  const headers = inBody === undefined ? request.headers : { ...request.headers, 'if-match': inBody };
  // Both are checked below. The one to check again under the row's lock is the one that names a version.
  const namesVersion = (headerOf(request, 'if-match')?.trim() ?? '*') !== '*';
  const ifMatch = headerOf(namesVersion ? request : { headers }, 'if-match');
  if (isConditional({ ...request, headers }) && mayRead(call, resource)) {
    const entity = await locate(call, step);
    if (!entity && !mayCreate) throw missing(step);
    checkConditions(request, entity);
    checkConditions({ ...request, headers }, entity);
  }

  const writer = new Writer(session, resource);
  if (headerOf(request, 'if-none-match')?.trim() === '*') {
    return created(call, resource, await writer.create({ ...Object.fromEntries(entries), ...key }), nesting);
  }
  await dropUnchanged(call, resource, key, entries);
  const input = Object.fromEntries(entries);
  const options = { ...preconditionOf(ifMatch), replace: request.method === 'PUT' };
  const outcome =
    mayCreate && ifMatch === undefined
      ? await writer.upsert(key, input, options)
      : { key: await writer.update(key, input, options), created: false };
  if (outcome.created) return created(call, resource, outcome.key, nesting);
  return asUpdated(call, await readBack(call, resource, outcome.key));
}
