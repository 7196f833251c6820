import { GraphQLInt, type GraphQLFieldConfigArgumentMap, type GraphQLOutputType } from 'graphql';
import type { Engine } from '../../engine/engine';
import type { Session } from '../../engine/session';
import { badInput } from '../../errors';
import { parseResultJson } from '../../http/exact-json';
import type { Field, FilterObject, Resource } from '../../model/model';
import { firstFree, inWords, upperFirst } from '../../model/names';
import { checkOperations } from '../../write/access';
import type { Changes, Matching, Mutation } from '../../write/mutation';
import type { WriteInput } from '../../write/parse/input';
import { offeredUniqueKeys, uniqueKeyName } from '../../write/parse/parse-upsert';
import { OPERATIONS, Writer } from '../../write/writer';
import { keyArguments } from '../collection-arguments';
import { sessionOf } from '../context';
import { filterType } from '../filter-types';
import type { Selected } from '../selection';
import { listOf, nonNull, type FieldConfigs, type TypeRegistry } from '../type-registry';
import { checkFilterVariables } from './bulk-filter';
import type { WriteField } from './compiled-mutation';
import { selectedOf } from './field-info';
import { incrementType, offers, uniqueKeyType, versionArgument, writeInputType } from './input-types';
import { answerWithList, answerWithRow, countResultType, listResultType, rowResultType } from './results';

type Arguments = Readonly<Record<string, unknown>>;
type Kind = Exclude<Mutation['kind'], 'put'>;

interface MutationField {
  readonly description: string;
  readonly type: GraphQLOutputType;
  readonly args: GraphQLFieldConfigArgumentMap;
  /** The argument that the paths of issues start with. */
  readonly input?: string;
  readonly mutation: (args: Arguments, selected: Selected) => Mutation;
}

function matching({ filter, atMost }: Arguments, selected: Selected): Matching {
  checkFilterVariables(selected);
  return { filter: filter as FilterObject, atMost: atMost as number };
}

function changes(input: unknown, increment: unknown): Changes {
  if (input == null && increment == null) throw badInput("Give 'input', 'increment' or both.");
  return { input: (input ?? {}) as WriteInput, increment: increment as WriteInput | undefined };
}

/** The mutations of one resource. One that would have nothing to take is undefined. */
class ResourceMutations implements Record<Kind, () => MutationField | undefined> {
  private readonly thing: string;
  private readonly things: string;

  constructor(
    private readonly types: TypeRegistry,
    private readonly resource: Resource,
  ) {
    this.thing = inWords(resource.name);
    this.things = inWords(resource.pluralName);
  }

  create(): MutationField {
    const input = writeInputType(this.types, this.resource, 'create');
    return {
      description: `Creates one ${this.thing} and returns it.`,
      type: rowResultType(this.types, this.resource),
      args: input ? { input: { type: nonNull(input), description: 'Its values.' } } : {},
      input: 'input',
      mutation: (args) => ({ kind: 'create', input: (args.input ?? {}) as WriteInput }),
    };
  }

  createMany(): MutationField | undefined {
    const inputs = this.inputs();
    return (
      inputs && {
        description: `Creates many ${this.things}, all or none.`,
        type: listResultType(this.types, this.resource),
        args: inputs,
        input: 'inputs',
        mutation: (args) => ({ kind: 'createMany', inputs: args.inputs as WriteInput[] }),
      }
    );
  }

  update(): MutationField | undefined {
    const [input, increment, ifVersion] = [
      this.free('input'),
      this.free('increment'),
      this.free('ifVersion'),
    ];
    const given = this.changes(input, increment, 'What to change.');
    return (
      given && {
        description: `Changes the ${this.thing} with this key and returns it.`,
        type: rowResultType(this.types, this.resource),
        args: this.oneRow(given),
        input,
        mutation: (args) => ({
          kind: 'update',
          key: args,
          ...changes(args[input], args[increment]),
          ifVersion: args[ifVersion],
        }),
      }
    );
  }

  updateMany(): MutationField | undefined {
    const given = this.changes('input', 'increment', 'What to change in each.');
    return (
      given && {
        description: `Makes the same change to all ${this.things} that match and that you may update.`,
        type: listResultType(this.types, this.resource),
        args: this.manyRows(given),
        input: 'input',
        mutation: (args, selected) => ({
          kind: 'updateMany',
          ...matching(args, selected),
          ...changes(args.input, args.increment),
        }),
      }
    );
  }

  upsert(): MutationField | undefined {
    const on = this.on();
    const input = writeInputType(this.types, this.resource, 'create');
    if (!on || !input) return undefined;
    const update = writeInputType(this.types, this.resource, 'update');
    const description = `What to change if the ${this.thing} exists. Without it, that takes the fields of \`input\`.`;
    return {
      description: `Creates one ${this.thing} or, if one has the same values of \`on\`, updates that. Returns it.`,
      type: rowResultType(this.types, this.resource),
      args: {
        input: { type: nonNull(input), description: 'Its values.' },
        ...on,
        ...(update && { update: { type: update, description } }),
      },
      input: 'input',
      mutation: (args) => ({
        kind: 'upsert',
        input: args.input as WriteInput,
        on: this.uniqueKey(args),
        update: args.update as WriteInput | undefined,
      }),
    };
  }

  upsertMany(): MutationField | undefined {
    const on = this.on();
    const inputs = this.inputs();
    if (!on || !inputs) return undefined;
    return {
      description: `Creates many ${this.things}, and updates those that exist by their values of \`on\`. All or none.`,
      type: listResultType(this.types, this.resource),
      args: { ...inputs, ...on },
      input: 'inputs',
      mutation: (args) => ({
        kind: 'upsertMany',
        inputs: args.inputs as WriteInput[],
        on: this.uniqueKey(args),
      }),
    };
  }

  delete(): MutationField {
    const ifVersion = this.free('ifVersion');
    return {
      description: `Deletes the ${this.thing} with this key and returns it as it was.`,
      type: rowResultType(this.types, this.resource),
      args: this.oneRow({}),
      mutation: (args) => ({ kind: 'delete', key: args, ifVersion: args[ifVersion] }),
    };
  }

  deleteMany(): MutationField {
    return {
      description: `Deletes all ${this.things} that match and that you may delete.`,
      type: countResultType(this.types),
      args: this.manyRows({}),
      mutation: (args, selected) => ({ kind: 'deleteMany', ...matching(args, selected) }),
    };
  }

  /** A key field may itself be called `input` or `ifVersion`. */
  private free(name: string): string {
    return firstFree([name], (candidate) => this.resource.key.some((field) => field.name === candidate));
  }

  private inputs(): GraphQLFieldConfigArgumentMap | undefined {
    const input = writeInputType(this.types, this.resource, 'create');
    const description = 'The values of each. `items` keeps this order.';
    return input && { inputs: { type: nonNull(listOf(input)), description } };
  }

  private changes(
    input: string,
    increment: string,
    description: string,
  ): GraphQLFieldConfigArgumentMap | undefined {
    const values = writeInputType(this.types, this.resource, 'update');
    const amounts = values && incrementType(this.types, this.resource);
    if (!amounts) return values && { [input]: { type: nonNull(values), description } };
    return {
      [input]: { type: values, description },
      [increment]: { type: amounts, description: 'What to add to its numbers, whatever they are by then.' },
    };
  }

  private on(): GraphQLFieldConfigArgumentMap | undefined {
    const type = uniqueKeyType(this.types, this.resource);
    return type && { on: { type: nonNull(type), description: 'The unique key to look for a row by.' } };
  }

  private uniqueKey({ on }: Arguments): readonly Field[] {
    return offeredUniqueKeys(this.resource).find((fields) => uniqueKeyName(fields) === on) ?? [];
  }

  private oneRow(input: GraphQLFieldConfigArgumentMap): GraphQLFieldConfigArgumentMap {
    const { types, resource } = this;
    return {
      ...keyArguments(types, resource),
      ...input,
      ...versionArgument(types, resource, this.free('ifVersion')),
    };
  }

  private manyRows(input: GraphQLFieldConfigArgumentMap): GraphQLFieldConfigArgumentMap {
    return {
      filter: {
        type: nonNull(filterType(this.types, this.resource)),
        description: 'Chooses the rows. It must have no empty part and no unset variable.',
      },
      ...input,
      atMost: { type: nonNull(GraphQLInt), description: 'If more rows than this match, nothing is changed.' },
    };
  }
}

function fieldFor(
  engine: Engine,
  resource: Resource,
  kind: Kind,
  { mutation, input, ...config }: MutationField,
): FieldConfigs[string] {
  const answer = kind.endsWith('Many') ? answerWithList : answerWithRow;
  const options = { path: input === undefined ? [] : [input] };
  const querylaneWrite: WriteField = (session, args, selected) =>
    answer(new Writer(session, resource, options), mutation(args, selected), selected);
  const querylanePrepare = (session: Session): void => {
    checkOperations(session, resource, OPERATIONS[kind]);
  };
  return {
    ...config,
    extensions: { querylanePrepare, querylaneWrite },
    resolve: async (_source, args: Record<string, unknown>, context, info) =>
      parseResultJson(
        await querylaneWrite(sessionOf(engine, context, info), args, selectedOf(info, engine.limits)),
      ),
  };
}

const KINDS: readonly Kind[] = [
  'create',
  'createMany',
  'update',
  'updateMany',
  'delete',
  'deleteMany',
  'upsert',
  'upsertMany',
];

/** The generated mutations, but for those whose names are `replaced`. Their types are not made either. */
export function generatedMutations(
  engine: Engine,
  types: TypeRegistry,
  replaced: ReadonlySet<string>,
): FieldConfigs {
  const fields: FieldConfigs = {};
  for (const resource of types.model.resources) {
    const mutations = new ResourceMutations(types, resource);
    // All but a create must first find its row, which takes the right to read it.
    const isOffered = (kind: Kind): boolean =>
      OPERATIONS[kind].every(
        (operation) =>
          offers(resource, operation) && (operation === 'create' || resource.rules.read !== false),
      );
    for (const kind of KINDS.filter(isOffered)) {
      const noun = kind.endsWith('Many') ? resource.pluralName : resource.name;
      const name = firstFree([kind.replace('Many', '') + upperFirst(noun)], (candidate) =>
        Object.hasOwn(fields, candidate),
      );
      const field = replaced.has(name) ? undefined : mutations[kind]();
      if (field) fields[name] = fieldFor(engine, resource, kind, field);
    }
  }
  return fields;
}
