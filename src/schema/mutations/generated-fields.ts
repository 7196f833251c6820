import {
  GraphQLInt,
  type GraphQLFieldConfigArgumentMap,
  type GraphQLOutputType,
  type GraphQLResolveInfo,
} from 'graphql';
import type { Engine } from '../../engine/engine';
import type { Session } from '../../engine/session';
import type { FilterObject, Key, Resource } from '../../model/model';
import { firstFree, inWords, upperFirst } from '../../model/names';
import { checkOperation } from '../../write/write';
import { Writer, type WriteInput } from '../../write/writer';
import { keyArguments } from '../collection-arguments';
import { sessionOf } from '../context';
import { filterType } from '../filter-types';
import type { FieldReader } from '../field-reader';
import { listOf, nonNull, type FieldConfigs, type TypeRegistry } from '../type-registry';
import { checkFilterVariables } from './bulk-filter';
import { offers, writeInputType } from './input-types';
import { countResultType, listResultType, Results, rowResultType } from './results';

type Arguments = Readonly<Record<string, unknown>>;

interface Mutation {
  readonly description: string;
  readonly type: GraphQLOutputType;
  readonly args: GraphQLFieldConfigArgumentMap;
  readonly run: (session: Session, args: Arguments, info: GraphQLResolveInfo) => Promise<unknown>;
}

/** The six mutations of one resource. One that would have nothing to take is undefined. */
class ResourceMutations {
  private readonly results: Results;
  private readonly thing: string;
  private readonly things: string;
  /** A key field may itself be called `input` or `ifVersion`. */
  private readonly names: { readonly input: string; readonly ifVersion: string };

  constructor(
    private readonly types: TypeRegistry,
    reader: FieldReader,
    private readonly resource: Resource,
  ) {
    this.results = new Results(reader, resource);
    this.thing = inWords(resource.name);
    this.things = inWords(resource.pluralName);
    const free = (name: string): string =>
      firstFree([name], (candidate) => resource.key.some((field) => field.name === candidate));
    this.names = { input: free('input'), ifVersion: free('ifVersion') };
  }

  createOne(): Mutation {
    const input = writeInputType(this.types, this.resource, 'create');
    return {
      description: `Creates one ${this.thing} and returns it.`,
      type: rowResultType(this.types, this.resource),
      args: input ? { input: { type: nonNull(input), description: 'Its values.' } } : {},
      run: async (session, args, info) =>
        this.results.row(
          session,
          info,
          await this.writer(session, 'input').create((args.input ?? {}) as WriteInput),
        ),
    };
  }

  createMany(): Mutation | undefined {
    const input = writeInputType(this.types, this.resource, 'create');
    return (
      input && {
        description: `Creates many ${this.things}, all or none.`,
        type: listResultType(this.types, this.resource),
        args: {
          inputs: {
            type: nonNull(listOf(input)),
            description: 'The values of each. `items` keeps this order.',
          },
        },
        run: async (session, args, info) =>
          this.results.list(
            session,
            info,
            await this.writer(session, 'inputs').createMany(args.inputs as WriteInput[]),
          ),
      }
    );
  }

  updateOne(): Mutation | undefined {
    const input = writeInputType(this.types, this.resource, 'update');
    const { names } = this;
    return (
      input && {
        description: `Changes the ${this.thing} with this key and returns it.`,
        type: rowResultType(this.types, this.resource),
        args: this.oneRow({ [names.input]: { type: nonNull(input), description: 'What to change.' } }),
        run: async (session, args, info) => {
          const options = { ifVersion: args[names.ifVersion] };
          const key = await this.writer(session, names.input).update(
            args,
            args[names.input] as WriteInput,
            options,
          );
          return this.results.row(session, info, key);
        },
      }
    );
  }

  updateMany(): Mutation | undefined {
    const input = writeInputType(this.types, this.resource, 'update');
    return (
      input && {
        description: `Makes the same change to all ${this.things} that match and that you may update.`,
        type: listResultType(this.types, this.resource),
        args: this.manyRows({ input: { type: nonNull(input), description: 'What to change in each.' } }),
        run: async (session, { filter, input: changes, atMost }, info) => {
          checkFilterVariables(info);
          const keys = await this.writer(session, 'input').updateMany(
            filter as FilterObject,
            changes as WriteInput,
            atMost as number,
          );
          return this.results.list(session, info, keys);
        },
      }
    );
  }

  deleteOne(): Mutation {
    return {
      description: `Deletes the ${this.thing} with this key and returns it as it was.`,
      type: rowResultType(this.types, this.resource),
      args: this.oneRow({}),
      run: async (session, args, info) => {
        let row: unknown;
        const before = async (key: Key): Promise<void> => {
          row = await this.results.row(session, info, key);
        };
        await new Writer(session, this.resource).delete(args, {
          ifVersion: args[this.names.ifVersion],
          before,
        });
        return row;
      },
    };
  }

  deleteMany(): Mutation {
    return {
      description: `Deletes all ${this.things} that match and that you may delete.`,
      type: countResultType(this.types),
      args: this.manyRows({}),
      run: async (session, { filter, atMost }, info) => {
        checkFilterVariables(info);
        const keys = await new Writer(session, this.resource).deleteMany(
          filter as FilterObject,
          atMost as number,
        );
        return this.results.list(session, info, keys);
      },
    };
  }

  private writer(session: Session, argument: string): Writer {
    return new Writer(session, this.resource, { path: [argument] });
  }

  private oneRow(input: GraphQLFieldConfigArgumentMap): GraphQLFieldConfigArgumentMap {
    const { types, resource } = this;
    const { version } = resource;
    const description = `Fails with VERSION_MISMATCH unless the row still has this \`${version?.name ?? ''}\`.`;
    return {
      ...keyArguments(types, resource),
      ...input,
      ...(version && { [this.names.ifVersion]: { type: types.scalar(version.type), description } }),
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

/** The generated mutations, but for those whose names are `replaced`. Their types are not made either. */
export function generatedMutations(
  engine: Engine,
  types: TypeRegistry,
  reader: FieldReader,
  replaced: ReadonlySet<string>,
): FieldConfigs {
  const fields: FieldConfigs = {};
  for (const resource of types.model.resources) {
    const mutations = new ResourceMutations(types, reader, resource);
    for (const operation of ['create', 'update', 'delete'] as const) {
      // An update or delete must first find its row, which takes the right to read it.
      if (!offers(resource, operation) || (operation !== 'create' && resource.rules.read === false)) continue;
      const querylanePrepare = (session: Session): void => {
        checkOperation(session, resource, operation);
      };
      for (const [noun, size] of [
        [resource.name, 'One'],
        [resource.pluralName, 'Many'],
      ] as const) {
        const name = firstFree([operation + upperFirst(noun)], (candidate) =>
          Object.hasOwn(fields, candidate),
        );
        const mutation = replaced.has(name) ? undefined : mutations[`${operation}${size}`]();
        if (!mutation) continue;
        const { run, ...config } = mutation;
        fields[name] = {
          ...config,
          extensions: { querylanePrepare },
          resolve: (_source, args: Arguments, context, info) =>
            run(sessionOf(engine, context, info), args, info),
        };
      }
    }
  }
  return fields;
}
