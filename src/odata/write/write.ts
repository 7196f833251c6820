import { MethodNotAllowed } from '../../http/refusals';
import type { Operation, Resource } from '../../model/model';
import { checkOperations } from '../../write/access';
import { transact } from '../../write/transaction';
import { Writer } from '../../write/writer';
import type { Call } from '../call';
import { READ_METHODS } from '../http/error-response';
import { noContent, type ODataResponse } from '../http/exchange';
import { jsonBodyOf } from '../http/json-body';
import { checkOptions, SHAPING_OPTIONS } from '../read/rows';
import type { DataTarget } from '../target';
import type { OptionName } from '../url/syntax';
import { entityToChange } from './conditions';
import { createEntity, updateEntity } from './entities';
import { writeLink } from './links';
import { Places } from './payload/places';
import { writeProperty } from './properties';

/** One way to change a target. */
interface Change {
  readonly methods: readonly string[];
  readonly resource: Resource;
  /** The rules of which one must allow it. */
  readonly operations: readonly Operation[];
  readonly options?: readonly OptionName[];
  /** It opens a transaction, unless one flight does it all. */
  readonly run: () => Promise<ODataResponse>;
}

function changesOf(call: Call, target: DataTarget, places: Places): Change[] {
  const { request, session } = call;
  const { last } = target;
  const { resource, from } = last;
  const payload = (): Record<string, unknown> => jsonBodyOf(request, session.engine.limits);
  const isLinkable = from?.relation.link.kind !== 'through';
  const options = SHAPING_OPTIONS;
  switch (target.kind) {
    case 'count':
      return [];
    case 'collection': {
      const run = (): Promise<ODataResponse> => createEntity(call, last, payload(), places);
      return isLinkable ? [{ methods: ['POST'], resource, operations: ['create'], options, run }] : [];
    }
    case 'entity': {
      const update = (): Promise<ODataResponse> => updateEntity(call, last, payload(), places);
      const remove = async (): Promise<ODataResponse> => {
        const work = async (): Promise<void> =>
          new Writer(session, resource).delete(...(await entityToChange(call, last)));
        const needsRead = from !== undefined || request.headers['if-none-match'] !== undefined;
        await (needsRead ? transact(session, work) : work());
        return noContent();
      };
      const mayUpsert = !from && resource.key.every(({ write }) => write !== false);
      return [
        {
          methods: ['PATCH', 'PUT'],
          resource,
          operations: mayUpsert ? ['update', 'create'] : ['update'],
          options,
          run: update,
        },
        { methods: ['DELETE'], resource, operations: ['delete'], run: remove },
      ];
    }
    case 'property': {
      const methods = target.isRaw ? ['PUT', 'DELETE'] : ['PUT', 'PATCH', 'DELETE'];
      const run = (): Promise<ODataResponse> => transact(session, () => writeProperty(call, target));
      return target.member.write === false ? [] : [{ methods, resource, operations: ['update'], run }];
    }
    case 'reference':
    case 'references': {
      if (!from || !isLinkable) return [];
      const isCollection = target.kind === 'references';
      const methods = isCollection ? ['POST', 'PUT', 'DELETE'] : last.keys ? ['DELETE'] : ['PUT', 'DELETE'];
      const takesId = isCollection && request.method === 'DELETE';
      const run = (): Promise<ODataResponse> => transact(session, () => writeLink(call, last, from));
      return [
        {
          methods,
          resource: from.step.resource,
          operations: ['update'],
          options: takesId ? ['id'] : [],
          run,
        },
      ];
    }
  }
}

/** Answers any method but GET. The answer is read before the commit, so that a mistake in `$select` undoes the write. */
export async function write(call: Call, target: DataTarget): Promise<ODataResponse> {
  const { request, session, url } = call;
  const places = new Places();
  const offered = changesOf(call, target, places).filter(
    ({ resource, operations }) =>
      resource.writing !== undefined && operations.some((each) => resource.rules[each] !== false),
  );
  const change = offered.find(({ methods }) => methods.includes(request.method));
  if (!change)
    throw new MethodNotAllowed(request.method, [
      ...READ_METHODS,
      ...offered.flatMap(({ methods }) => methods),
    ]);
  const { resource, operations, options = [], run } = change;
  checkOptions(url.options, options, `this ${request.method}`);
  // Before the transaction, so that a caller with no rights never holds the write lock.
  checkOperations(session, resource, operations);
  try {
    return await run();
  } catch (error) {
    throw places.inPayloadTerms(error);
  }
}
