import { badInput } from '../../errors';
import { allows, type Key, type Relation, type Resource } from '../../model/model';
import { findByName } from '../../query/members';
import { Existing } from '../../write/parse/input';
import { transact } from '../../write/transaction';
import { Writer } from '../../write/writer';
import type { Call } from '../call';
import { entityPath } from '../edm';
import { checkConditions, isConditional } from '../etag';
import { headerOf, type ODataResponse } from '../http/exchange';
import { isSentAs401, preference } from '../http/negotiation';
import { locate, locateExisting } from '../read/locate';
import { mayRead, readBack } from '../read/read-back';
import { missing } from '../read/read';
import type { Step } from '../target';
import { type ExpandItem, NO_OPTIONS } from '../url/syntax';
import { writeAtOnce } from './at-once';
import { keyAt, preconditionOf } from './conditions';
import { PayloadParser } from './payload/parse';
import type { Places } from './payload/places';
import { dropRepeatedForeignKey, inputAsGiven, inputAgainstStored, type Nesting } from './payload/to-input';
import type { GivenEntity } from './payload/tree';
import type { Entries, Payload } from './payload/values';
import { controlInformation } from './references';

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

/** A deep insert is answered to the depth at which it was sent (Protocol 11.4.2.2). */
function expansionsOf(nesting: Nesting, user: unknown): ExpandItem[] {
  return [...nesting]
    .filter(([{ read }]) => allows(read, user))
    .map(([{ name }, inner]) => ({
      name,
      form: 'entities',
      options: { ...NO_OPTIONS, expand: expansionsOf(inner, user) },
    }));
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
  places: Places,
): Promise<ODataResponse> {
  const { session } = call;
  const given = new PayloadParser(call).parse(resource, payload);
  const input = from ? undefined : inputAsGiven(call, given, places);
  const done = input && (await writeAtOnce(call, resource, { kind: 'create', input }));
  if (done) return asCreated(call, resource, done.key, done.response);
  return transact(session, async () => {
    const parent = from && (await locateExisting(call, from.step)).key;
    const { entries, nesting } = await inputAgainstStored(call, given, places);
    const isLinked = from && parent && adopt(entries, from.relation, parent);
    const key = await new Writer(session, resource).create(Object.fromEntries(entries));
    if (from && parent && !isLinked)
      await new Writer(session, from.step.resource).link(parent, from.relation.name, key);
    return created(call, resource, key, nesting);
  });
}

/** The ETag that a 4.01 client may give in the body, in the place of a header. */
function etagInBody({ request }: Call, payload: Payload): string | undefined {
  const etag = isSentAs401(request) ? controlInformation(payload, 'etag') : undefined;
  return typeof etag === 'string' ? etag : undefined;
}

function asUpdated(call: Call, read: ODataResponse): ODataResponse {
  const { select, expand } = call.url.options;
  return asPreferred(call, read, select !== undefined || expand !== undefined);
}

/** PATCH or PUT, which creates the entity if it is missing and its key may be chosen (Protocol 11.4.3, 11.4.4). */
export async function updateEntity(
  call: Call,
  step: Step,
  payload: Payload,
  places: Places,
): Promise<ODataResponse> {
  const { request, session } = call;
  const { resource, from } = step;
  const inBody = etagInBody(call, payload);
  const parse = async (): Promise<GivenEntity> =>
    new PayloadParser(call).parse(resource, payload, await keyAt(call, step));
  if (from) return transact(session, async () => updateInSteps(call, step, await parse(), inBody, places));
  const given = await parse();
  const ifMatch = headerOf(request, 'if-match');
  const hasOneCondition =
    request.headers['if-none-match'] === undefined &&
    (inBody === undefined || ifMatch === undefined || inBody === ifMatch);
  const input = hasOneCondition ? inputAsGiven(call, given, places) : undefined;
  const change = { key: given.key, replace: request.method === 'PUT', ...preconditionOf(inBody ?? ifMatch) };
  const done = input && (await writeAtOnce(call, resource, { kind: 'put', input, ...change }));
  if (done) return asUpdated(call, done.response);
  return transact(session, () => updateInSteps(call, step, given, inBody, places));
}

async function updateInSteps(
  call: Call,
  step: Step,
  given: GivenEntity,
  inBody: string | undefined,
  places: Places,
): Promise<ODataResponse> {
  const { request, session } = call;
  const { resource, key } = given;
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

  const { entries, nesting } = await inputAgainstStored(call, given, places);
  const input = Object.fromEntries(entries);
  const writer = new Writer(session, resource);
  if (headerOf(request, 'if-none-match')?.trim() === '*') {
    return created(call, resource, await writer.create({ ...input, ...key }), nesting);
  }
  const options = { ...preconditionOf(ifMatch), replace: request.method === 'PUT' };
  const outcome =
    mayCreate && ifMatch === undefined
      ? await writer.upsert(key, input, options)
      : { key: await writer.update(key, input, options), created: false };
  if (outcome.created) return created(call, resource, outcome.key, nesting);
  return asUpdated(call, await readBack(call, resource, outcome.key));
}
