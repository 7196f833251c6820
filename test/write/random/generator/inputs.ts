import type { Random } from '../../../../seeds/random';
import { mayWrite } from '../model/steps';
import type { View } from '../model/view';
import {
  listsOf,
  parentsOf,
  TABLES,
  type Action,
  type Input,
  type Links,
  type List,
  type Parent,
  type Row,
  type TableName,
} from '../world';
import { invalidValue, validValue } from './values';

const MISSING = { id: 999_999_999, version: 1 };

export function some<Item>(random: Random, most: number, make: () => Item): Item[] {
  return Array.from({ length: random.int(1, most) }, make);
}

/** Inputs for the rows as they are. Most are sound, so that a refusal seldom has more than one cause. */
export class Inputs {
  /** The rows that this operation creates under ids of its own choice. */
  readonly created: { table: TableName; id: number }[] = [];

  constructor(
    private readonly random: Random,
    private readonly view: View,
    private readonly serial: () => number,
  ) {}

  /** Mostly a row that the caller may do this to, and one of `among` if there is any. */
  row(table: TableName, action: Action, among: readonly Row[] = []): Row {
    const { random, view } = this;
    const all = view.state[table];
    if (all.length === 0 || random.chance(0.025)) return MISSING;
    const near = among.length > 0 && random.chance(0.93) ? among : all;
    const allowed = view.changeable(action, table).filter((row) => near.includes(row));
    return random.pick(allowed.length > 0 && random.chance(0.75) ? allowed : near);
  }

  ifVersion(table: TableName, row: Row): { ifVersion?: number } {
    const { random } = this;
    if (!TABLES[table].versioned || random.chance(0.6)) return {};
    return { ifVersion: (row.version as number) + (random.chance(0.25) ? random.pick([-1, 1]) : 0) };
  }

  /** `depth` is how many levels of rows may be nested in it. */
  create(table: TableName, depth: number, inherited?: Parent): Input {
    const { random } = this;
    const { columns, knownBy } = TABLES[table];
    const input: Input = {};
    if (!knownBy) input.id = random.chance(0.02) ? random.int(1, 7) : this.serial();
    for (const [name, column] of Object.entries(columns)) {
      const isRequired = !column.nullable && column.default === undefined;
      if (isRequired || (random.chance(name === 'name' ? 0.8 : 0.4) && this.dares(table, name)))
        input[name] = this.value(table, name);
    }
    for (const parent of parentsOf(table)) {
      const chance = parent === inherited ? 0.02 : parent.nullable ? 0.3 : 0.98;
      if (random.chance(chance)) Object.assign(input, this.parent(parent, depth, false));
    }
    if (!knownBy) this.created.push({ table, id: input.id as number });
    return { ...input, ...this.lists(table, depth) };
  }

  update(table: TableName, depth: number, row?: Row): Input {
    const { random } = this;
    const { columns, knownBy } = TABLES[table];
    const input: Input = {};
    const isIdle = random.chance(0.12);
    for (const [name, { type }] of Object.entries(columns)) {
      if (name === knownBy || !random.chance(name === 'name' && !row ? 0.1 : 0.35)) continue;
      if (!this.dares(table, name)) continue;
      const kept = row?.[name];
      if (!isIdle || kept === undefined) input[name] = this.value(table, name, true);
      else input[name] = type === 'decimal' && kept !== null ? String(kept) : kept;
    }
    for (const parent of parentsOf(table)) {
      if (!random.chance(0.2) || !this.dares(table, parent.name)) continue;
      const kept = row?.[parent.column];
      const isKept = isIdle && kept !== undefined;
      Object.assign(input, isKept ? { [parent.column]: kept } : this.parent(parent, depth, true));
    }
    return { ...input, ...this.lists(table, depth, row) };
  }

  /** One kind of change to one of a row's lists, and nothing else. */
  relink(table: TableName, owner: Row): Input {
    const { random } = this;
    const lists = listsOf(table);
    const filled = lists.filter((each) => this.view.linked(each, owner.id).length > 0);
    const list = random.pick(filled.length > 0 ? filled : lists);
    const kinds = Object.entries({ ...this.links(list, 0, owner), ...this.links(list, 0, owner) });
    return { [list.name]: Object.fromEntries(kinds.length > 0 ? [random.pick(kinds)] : []) };
  }

  /** Callers mostly keep to the members that they may write. */
  private dares(table: TableName, name: string): boolean {
    return mayWrite(this.view.rights, table, name) || this.random.chance(0.5);
  }

  private value(table: TableName, name: string, isUpdate = false): unknown {
    const { random, view } = this;
    const column = TABLES[table].columns[name]!;
    const invalid = random.chance(0.025) ? invalidValue(random, column, isUpdate) : undefined;
    if (invalid !== undefined) return invalid;
    if (name === 'ownerId' && random.chance(0.5)) return view.rights.id;
    if (name !== 'name') return validValue(random, name, column);
    const taken = random.chance(0.1) ? this.row(table, 'read').name : undefined;
    return taken === undefined ? `n${this.serial()}` : taken;
  }

  private parent({ name, column, target, nullable }: Parent, depth: number, isUpdate: boolean): Input {
    const { random } = this;
    const key = (): Input => ({ [column]: this.row(target, 'read').id });
    if (depth > 0 && random.chance(0.3)) {
      const beside = random.chance(0.15) ? random.pick([key(), { [column]: null }]) : {};
      return { [name]: this.create(target, depth - 1), ...beside };
    }
    if (random.chance(nullable ? 0.25 : 0.03))
      return { [isUpdate ? random.pick([column, name]) : column]: null };
    return random.chance(0.05) ? { ...key(), [name]: null } : key();
  }

  private lists(table: TableName, depth: number, owner?: Row): Input {
    const { random } = this;
    if (depth === 0) return {};
    const chosen = listsOf(table).filter(({ name }) => random.chance(0.5) && this.dares(table, name));
    return Object.fromEntries(chosen.map((list) => [list.name, this.links(list, depth - 1, owner)]));
  }

  private links(list: List, depth: number, owner?: Row): Links {
    const { random } = this;
    const { target, parent } = list;
    const linked = owner ? this.view.linked(list, owner.id) : [];
    const named = new Set<Row>();
    const rows = (action: Action, among?: Row[]): Row[] =>
      some(random, 2, () => this.row(target, action, among)).filter(
        (row) => (!named.has(row) || random.chance(0.2)) && named.add(row),
      );
    const keys = (action: Action, among?: Row[]) => rows(action, among).map(({ id }) => ({ id }));
    const ofLinked = linked.length > 0 ? 0.45 : 0.02;
    const links: Links = {};
    if (random.chance(0.35)) links.create = some(random, 2, () => this.create(target, depth, parent));
    if (random.chance(0.35)) links.connect = keys('update');
    if (random.chance(parent?.nullable === false ? 0.05 : ofLinked + 0.05))
      links.disconnect = keys('update', linked);
    if (random.chance(ofLinked)) links.delete = keys('delete', linked);
    if (random.chance(ofLinked)) {
      links.update = rows('update', linked).map((row) => ({
        key: { id: row.id },
        input: this.update(target, depth, row),
        ...(linked.includes(row) && this.ifVersion(target, row)),
      }));
    }
    return links;
  }
}
