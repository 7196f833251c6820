import { PlanCache } from '../engine/plan-cache';
import type { Session } from '../engine/session';
import type { Limits } from '../limits';
import type { Resource, Shape } from '../model/model';
import { pathOf } from '../query/expression';
import { PlanInput, requestValues, shapeOf, withInputs } from '../query/input';
import type { GroupValue, ReadRequest, RowOutput, Rows } from '../query/request';
import { parseExpression } from '../query/syntax/parse-expression';
import type { Statement } from '../sql/compile';
import { flush } from './transactions';
import type { FindOptions, GroupOptions } from './read-types';
import { resourceOf, type EntityType } from './resources';
import { anyMember, withPropertyValues } from './rows';

type Read = Pick<ReadRequest, 'rows' | 'result'>;
type AnyFind = FindOptions<Record<string, unknown>, object>;
type AnyGroups = GroupOptions<Record<string, unknown>, string>;
/** The options whose values are a statement's parameters. */
type Parameters = Pick<AnyFind, 'filter' | 'skip' | 'top'>;

const plansByResource = new WeakMap<Resource, PlanCache<Statement>>();

function outputsOf(shape: Shape, selection: object, path: readonly string[] = []): RowOutput[] {
  return Object.entries(selection).map(([key, inner]: [string, unknown]): RowOutput => {
    const member = anyMember(shape, key);
    const here = [...path, key];
    // Planning reports a name that is unknown.
    if (!member || member.kind === 'field') return { kind: 'value', key, expression: pathOf(here) };
    if (typeof inner !== 'object' || inner === null)
      throw new TypeError(`To select ${shape.name}.${key}, name its properties: { ${key}: { id: true } }.`);
    if (member.kind === 'embedded')
      return { kind: 'object', key, embedded: here, outputs: outputsOf(member.shape, inner, here) };
    const result = { kind: member.many ? 'list' : 'row', outputs: outputsOf(member.target, inner) } as const;
    return { kind: 'related', key, relation: key, rows: {}, result };
  });
}

function listRead(resource: Resource, { select, orderBy = {} }: AnyFind): Read {
  const orderings = Object.entries(orderBy).map(([name, direction]) => ({
    expression: pathOf([name]),
    descending: direction === 'DESC',
  }));
  return { rows: { orderBy: orderings }, result: { kind: 'list', outputs: outputsOf(resource, select) } };
}

function groupsRead(options: AnyGroups, limits: Limits): Read {
  const named = (['by', 'sum', 'avg', 'min', 'max'] as const).flatMap((part) =>
    Object.entries(options[part] ?? {}).map(([name, text = '']): GroupValue => ({
      path: [name],
      aggregate: part === 'by' ? undefined : part,
      expression: parseExpression(text, limits),
    })),
  );
  const values: GroupValue[] = [...named, { path: ['count'], aggregate: 'count' }];
  const outputs = values.map(({ path }): RowOutput => ({
    kind: 'value',
    key: path.join(),
    expression: pathOf(path),
  }));
  return { rows: { group: { values } }, result: { kind: 'list', outputs } };
}

/** `Reads` without its types, under the caller's rules or, if `unrestricted`, under none. */
export class SessionReads {
  constructor(
    protected readonly session: Session,
    protected readonly unrestricted: boolean,
  ) {}

  async find(entity: EntityType, options: AnyFind): Promise<object[]> {
    const resource = resourceOf(this.session.engine, entity);
    const { select, orderBy, filter, skip, top } = options;
    const rows = await this.list(resource, [select, orderBy], { filter, skip, top }, () =>
      listRead(resource, options),
    );
    return rows.map((row) => withPropertyValues(resource, row));
  }

  async findOne(entity: EntityType, options: AnyFind): Promise<object | null> {
    return (await this.find(entity, { ...options, top: 1 }))[0] ?? null;
  }

  async groups(entity: EntityType, { filter, ...values }: AnyGroups): Promise<object[]> {
    const { engine } = this.session;
    return this.list(resourceOf(engine, entity), values, { filter }, () => groupsRead(values, engine.limits));
  }

  /** `structure` is all that `read` depends on. */
  private async list(
    resource: Resource,
    structure: object,
    parameters: Parameters,
    read: () => Read,
  ): Promise<object[]> {
    const { session, unrestricted } = this;
    await flush(session);
    let plans = plansByResource.get(resource);
    if (!plans) plansByResource.set(resource, (plans = new PlanCache(({ text }) => text.length)));
    const values = requestValues(parameters, session.user);
    const key = `${String(unrestricted)}${JSON.stringify(structure)}${shapeOf(parameters)}`;
    const statement = plans.get(key, values, (assumptions) => {
      const inputs = withInputs(new PlanInput<unknown>(parameters, ({ variables }) => variables)) as Rows;
      const { rows, result } = read();
      const strictFilter = parameters.filter !== undefined;
      const request = { resource, rows: { ...rows, ...inputs, strictFilter }, result, unrestricted };
      return session.prepare(request, values, assumptions);
    });
    return JSON.parse(await session.run(statement, values)) as object[];
  }
}
