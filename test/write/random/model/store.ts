import {
  PARENTS,
  parentsOf,
  TABLE_NAMES,
  TABLES,
  type List,
  type Row,
  type State,
  type TableName,
  type Value,
} from '../world';
import type { ListSteps, Step } from './steps';
import { KnownFault, Refusal, Unspecified } from './verdicts';

/** The id that the database has chosen for a new row. */
export type ChosenId = (table: TableName, row: Row) => number;

export function copyOf(state: State): State {
  return JSON.parse(JSON.stringify(state));
}

/** Carries out one mutation's steps on a copy of the rows, forwards or backwards where no order is promised. */
export class Store {
  readonly state: State;
  readonly ids = new Map<Step, number>();
  private readonly created = new Set<Row>();
  private readonly changed = new Set<Row>();
  private readonly relinked = new Set<Row>();
  private readonly pairs = new Set<string>();

  constructor(
    before: State,
    private readonly chosenId: ChosenId,
    private readonly isBackwards: boolean,
  ) {
    this.state = copyOf(before);
  }

  run(roots: readonly Step[]): void {
    const { state } = this;
    for (const step of this.ordered(roots)) this.write(step);
    for (const row of new Set([...this.changed, ...this.relinked]))
      if ('version' in row && !this.created.has(row)) row.version = (row.version as number) + 1;
    for (const table of TABLE_NAMES) state[table].sort((a, b) => a.id - b.id);
    state.pivots.sort((a, b) => a.Project - b.Project || a.Label - b.Label);
  }

  private ordered<Item>(items: readonly Item[]): readonly Item[] {
    return this.isBackwards ? items.toReversed() : items;
  }

  private find(table: TableName, id: unknown): Row {
    const row = this.state[table].find((each) => each.id === id);
    if (!row) throw new Unspecified('a row is named and also deleted');
    return row;
  }

  private write(step: Step, inherited: Record<string, Value> = {}): Row {
    const { table, action, id } = step;
    const values = { ...step.values, ...inherited };
    for (const [name, value] of Object.entries(values))
      if (TABLES[table].columns[name]?.type === 'decimal' && value !== null) values[name] = Number(value);
    for (const { parent, step: nested } of this.ordered(step.parents))
      values[parent.column] = this.write(nested).id;
    const row = action === 'create' ? this.insert(table, values) : this.find(table, id);
    this.ids.set(step, row.id);
    const parts = step.lists.map((lists) => () => this.writeList(row, lists));
    if (action === 'update') parts.unshift(() => this.update(table, row, values));
    if (action === 'delete') this.delete(table, row);
    for (const part of this.ordered(parts)) part();
    return row;
  }

  private insert(table: TableName, values: Record<string, Value>): Row {
    const { columns, versioned, knownBy } = TABLES[table];
    const row = {
      ...Object.fromEntries(Object.entries(columns).map(([name, column]) => [name, column.default ?? null])),
      ...Object.fromEntries(parentsOf(table).map(({ column }) => [column, null])),
      ...(versioned && { version: 1 }),
      ...values,
    } as Row;
    if (knownBy) row.id = this.chosenId(table, row);
    this.state[table].push(row);
    this.created.add(row);
    this.checkUnique(table, row);
    return row;
  }

  private update(table: TableName, row: Row, values: Record<string, Value>): void {
    const isChange = (name: string): boolean =>
      row[name] !== values[name] || TABLES[table].columns[name]?.writeOnly === true;
    if (!Object.keys(values).some(isChange)) return;
    if (this.changed.has(row)) throw new Unspecified('a row is changed twice');
    this.changed.add(Object.assign(row, values));
    this.checkUnique(table, row);
  }

  private checkUnique(table: TableName, row: Row): void {
    const isTaken = (names: readonly string[]): boolean =>
      this.state[table].some(
        (other) => other !== row && names.every((name) => row[name] !== null && row[name] === other[name]),
      );
    if (TABLES[table].uniques.some(isTaken)) throw new Refusal('duplicate', 'CONFLICT');
  }

  private delete(table: TableName, row: Row, isCascade = false): void {
    const { state } = this;
    if (this.created.has(row)) throw new Unspecified('a row is created and also deleted');
    state[table] = state[table].filter((other) => other !== row);
    for (const { table: holder, column, onDelete } of PARENTS.filter(({ target }) => target === table)) {
      for (const child of state[holder].filter((each) => each[column] === row.id)) {
        if (onDelete === 'restrict') throw new Refusal('restricted', 'CONFLICT');
        if (onDelete === 'cascade') this.delete(holder, child, true);
        else if (isCascade) throw new KnownFault('a link lost through a cascade leaves the version as it is');
        else this.update(holder, child, { [column]: null });
      }
    }
    for (const pivot of state.pivots.filter((each) => each[table] === row.id)) {
      if (table === 'Label') this.relinked.add(this.find('Project', pivot.Project));
      state.pivots.splice(state.pivots.indexOf(pivot), 1);
    }
  }

  private writeList(owner: Row, steps: ListSteps): void {
    const { list } = steps;
    for (const step of this.ordered(steps.delete)) {
      if (steps.delete.find(({ id }) => id === step.id) === step) this.write(step);
      this.relinked.add(owner);
    }
    for (const step of steps.disconnect) this.link(list, owner, this.write(step), false);
    for (const step of this.ordered(steps.update)) this.write(step);
    for (const step of this.ordered([...steps.connect, ...steps.create])) {
      const inherited = list.parent && step.action === 'create' ? { [list.parent.column]: owner.id } : {};
      this.link(list, owner, this.write(step, inherited), true);
      if (step.action === 'create') this.relinked.add(owner);
    }
  }

  private link({ table, target, parent }: List, owner: Row, other: Row, isWanted: boolean): void {
    const { pivots } = this.state;
    const index = pivots.findIndex((pivot) => pivot[table] === owner.id && pivot[target] === other.id);
    if (
      !parent &&
      this.pairs.add(`${table} ${owner.id} ${other.id}`).has(`${target} ${other.id} ${owner.id}`)
    )
      throw new KnownFault('a pair that is linked from both ends at once is a conflict');
    if ((parent ? other[parent.column] === owner.id : index >= 0) === isWanted) return;
    this.relinked.add(owner);
    if (parent) return this.update(target, other, { [parent.column]: isWanted ? owner.id : null });
    const [project, label] = table === 'Project' ? [owner, other] : [other, owner];
    this.relinked.add(project);
    if (isWanted) pivots.push({ Project: project.id, Label: label.id });
    else pivots.splice(index, 1);
  }
}
