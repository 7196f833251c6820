import type { Random } from '../../../../seeds/random';
import type { View } from '../model/view';
import {
  listsOf,
  parentsOf,
  TABLE_NAMES,
  TABLES,
  type Arguments,
  type Filter,
  type Input,
  type Mutation,
  type Row,
  type Selection,
  type TableName,
} from '../world';
import { anyFilter } from './filters';
import { Inputs, some } from './inputs';
import { amount } from './values';

const VERBS = [
  'create',
  'create',
  'update',
  'update',
  'update',
  'update',
  'delete',
  'delete',
  'upsert',
  'upsert',
] as const;

/** Makes one operation for the rows as they are. */
export class OperationMaker {
  private readonly inputs: Inputs;
  /** The rows that the operation's earlier mutations create or update. */
  private readonly earlier: { table: TableName; id: number }[] = [];

  constructor(
    private readonly random: Random,
    private readonly view: View,
    serial: () => number,
  ) {
    this.inputs = new Inputs(random, view, serial);
  }

  operation(): Mutation[] {
    const { random } = this;
    const trespass = random.chance(0.1) && this.trespass();
    if (trespass) return [trespass];
    // One row with nothing nested, alone in its operation, is written without a transaction.
    if (random.chance(0.35)) return [this.mutation(false, 0)];
    if (random.chance(0.25)) return [this.relinking()];
    if (random.chance(0.7)) return [this.mutation(random.chance(0.35), random.pick([0, 1, 1, 1, 2]))];
    return Array.from({ length: random.int(2, 3) }, () =>
      this.mutation(random.chance(0.25), random.pick([0, 0, 1])),
    );
  }

  /** Deletes a visible row that is outside the rule, or takes it over so that the rule holds afterwards. */
  private trespass(): Mutation | undefined {
    const { random, view } = this;
    const verb = random.pick(['update', 'update', 'delete'] as const);
    const input = { ownerId: view.rights.id, open: true, score: 5 };
    const choices = TABLE_NAMES.flatMap((table) =>
      view
        .changeable('read', table)
        .filter((row) => view.rights.rows[table][verb] !== false && !view.allows(verb, table, row))
        .map(({ id }) => ({ table, args: verb === 'update' ? { id, input } : { id } })),
    );
    if (choices.length === 0) return undefined;
    const { table, args } = random.pick(choices);
    return { verb, many: false, table, args, selection: this.selection(table) };
  }

  private relinking(): Mutation {
    const table = this.random.pick(TABLE_NAMES);
    const row = this.inputs.row(table, 'update', this.view.state[table].slice(0, 4));
    const args = { id: row.id, input: this.inputs.relink(table, row) };
    return { verb: 'update', many: false, table, args, selection: this.selection(table) };
  }

  private mutation(many: boolean, depth: number): Mutation {
    const { random, earlier } = this;
    const verb = random.pick(VERBS);
    const again = earlier.length > 0 && random.chance(0.5) ? random.pick(earlier) : undefined;
    const table = again?.table ?? random.pick(TABLE_NAMES);
    const known = again && (this.view.row(table, again.id) ?? { id: again.id, version: 1 });
    const args =
      verb === 'create' || verb === 'upsert'
        ? this[verb](table, many, depth)
        : this.change(verb, table, many, depth, known);
    earlier.push(...this.inputs.created.splice(0), ...(args.id ? [{ table, id: args.id }] : []));
    return { verb, many, table, args, selection: this.selection(table) };
  }

  private create(table: TableName, many: boolean, depth: number): Arguments {
    const make = (): Input => this.inputs.create(table, depth);
    return many ? { inputs: some(this.random, 3, make) } : { input: make() };
  }

  private upsert(table: TableName, many: boolean, depth: number): Arguments {
    const { random, inputs } = this;
    const { uniques, knownBy } = TABLES[table];
    const names = random.pick(uniques);
    let row: Row | undefined;
    const make = (): Input => {
      const input = inputs.create(table, depth);
      row = random.chance(0.6) ? inputs.row(table, 'update') : undefined;
      if (row?.name === undefined) return input;
      for (const name of names) input[name] = row[name];
      if (input.ownerId === this.view.rights.id && random.chance(0.5)) delete input.ownerId;
      if (!knownBy && random.chance(0.95)) input.id = row.id;
      return input;
    };
    const on = names.join('_');
    if (many) return { on, inputs: some(random, 3, make) };
    return { on, input: make(), ...(random.chance(0.4) && { update: inputs.update(table, depth, row) }) };
  }

  private change(
    verb: 'update' | 'delete',
    table: TableName,
    many: boolean,
    depth: number,
    known?: Row,
  ): Arguments {
    const { random, inputs } = this;
    const row = known ?? inputs.row(table, verb);
    const args: Arguments = many
      ? {
          filter: this.filter(table, row),
          atMost: random.pick(verb === 'update' ? [1, 3, 50, 50] : [1, 3, 4]),
        }
      : { id: row.id, ...inputs.ifVersion(table, row) };
    if (verb === 'delete') return args;
    const input = inputs.update(table, depth, many ? undefined : row);
    if (random.chance(0.7)) return { ...args, input };
    const increment: Input = {};
    for (const name of table === 'Project'
      ? some(random, 2, () => random.pick(['score', 'budget']))
      : ['score']) {
      increment[name] = amount(random, TABLES[table].columns[name]!);
      if (random.chance(0.9)) delete input[name];
    }
    return { ...args, increment, ...(random.chance(0.5) && { input }) };
  }

  private filter(table: TableName, row: Row): Filter {
    const { random } = this;
    const ids = { id: { in: [row.id, ...some(random, 3, () => this.inputs.row(table, 'read').id)] } };
    const condition = anyFilter(random, table, this.view.rights.id ?? 0);
    return random.pick([ids, ids, condition, { ...ids, ...condition }]);
  }

  private selection(table: TableName): Selection {
    const { random } = this;
    const keyOf = (name: TableName): Selection => ({
      id: true,
      ...(TABLES[name].versioned && { version: true }),
    });
    if (random.chance(0.15)) return { id: true };
    const columns = Object.entries(TABLES[table].columns)
      .filter(
        ([name, { writeOnly }]) => !writeOnly && !this.view.rights.unreadable.includes(`${table}.${name}`),
      )
      .map(([name]) => name);
    const names = [...columns, ...parentsOf(table).map(({ column }) => column)];
    const own = { ...keyOf(table), ...Object.fromEntries(names.map((name) => [name, true as const])) };
    if (random.chance(0.6)) return own;
    return {
      ...own,
      ...Object.fromEntries(parentsOf(table).map(({ name, target }) => [name, keyOf(target)])),
      ...Object.fromEntries(listsOf(table).map(({ name, target }) => [name, { items: keyOf(target) }])),
    };
  }
}
