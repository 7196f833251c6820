import {
  listsOf,
  parentsOf,
  TABLES,
  type Action,
  type Filter,
  type List,
  type Rights,
  type Row,
  type Selection,
  type State,
  type TableName,
  type Value,
} from '../world';

type Visibility = (table: TableName, row: Row) => boolean;

function compares(value: Value, operator: string, operand: unknown): boolean {
  if (operator === 'eq') return value === operand;
  if (operator === 'ne') return value !== operand;
  if (operator === 'in') return (operand as Value[]).includes(value);
  if (operator === 'lt') return value !== null && (value as number) < (operand as number);
  if (operator === 'ge') return value !== null && (value as number) >= (operand as number);
  throw new Error(`The model has no operator '${operator}'.`);
}

/** The rows as one caller finds them. */
export class View {
  constructor(
    readonly state: State,
    readonly rights: Rights,
  ) {}

  row(table: TableName, id: unknown): Row | undefined {
    return this.state[table].find((row) => row.id === id);
  }

  visibleRow(table: TableName, id: unknown): Row | undefined {
    const row = this.row(table, id);
    return row && this.allows('read', table, row) ? row : undefined;
  }

  linked({ table, target, parent }: List, id: number): Row[] {
    return this.state[target].filter((row) =>
      parent
        ? row[parent.column] === id
        : this.state.pivots.some((pivot) => pivot[table] === id && pivot[target] === row.id),
    );
  }

  /** A rule sees all the rows of the tables that it crosses. */
  allows(action: Action, table: TableName, row: Row): boolean {
    const verdict = this.rights.rows[table][action];
    return typeof verdict === 'boolean' ? verdict : this.matches(table, row, verdict, () => true);
  }

  /** The rows that a caller's own filter finds, of those that they may change. */
  changeable(action: Action, table: TableName, filter: Filter = {}): Row[] {
    const sees: Visibility = (name, row) => this.allows('read', name, row);
    return this.state[table].filter(
      (row) => sees(table, row) && this.allows(action, table, row) && this.matches(table, row, filter, sees),
    );
  }

  answer(table: TableName, id: unknown, selection: Selection): object | null {
    const row = this.visibleRow(table, id);
    if (!row) return null;
    const valueOf = (name: string, below: Selection): unknown => {
      const parent = parentsOf(table).find((each) => each.name === name);
      if (parent) return this.answer(parent.target, row[parent.column], below);
      const list = listsOf(table).find((each) => each.name === name);
      if (list) {
        const ids = this.linked(list, row.id).map((each) => each.id);
        return { items: this.answers(list.target, ids, below.items as Selection) };
      }
      const value = row[name];
      const isDecimal = TABLES[table].columns[name]?.type === 'decimal' && value !== null;
      return isDecimal ? (value as number).toFixed(2) : value;
    };
    return Object.fromEntries(
      Object.entries(selection).map(([name, below]) => [name, valueOf(name, below as Selection)]),
    );
  }

  answers(table: TableName, ids: readonly number[], selection: Selection): object[] {
    return ids.flatMap((id) => this.answer(table, id, selection) ?? []);
  }

  /** Every value of a missing row is null. */
  private matches(table: TableName, row: Row | undefined, filter: Filter, sees: Visibility): boolean {
    return Object.entries(filter).every(([name, part]) => {
      if (name === 'or') return (part as Filter[]).some((each) => this.matches(table, row, each, sees));
      if (name === 'not') return !this.matches(table, row, part as Filter, sees);
      const parent = parentsOf(table).find((each) => each.name === name);
      if (parent) {
        const found = this.row(parent.target, row?.[parent.column]);
        const seen = found && sees(parent.target, found) ? found : undefined;
        return this.matches(parent.target, seen, part as Filter, sees);
      }
      const [operator, operand] = Object.entries(part as Filter)[0]!;
      const list = listsOf(table).find((each) => each.name === name);
      if (!list) return compares(row?.[name] ?? null, operator, operand);
      const children = this.linked(list, row!.id).filter((child) => sees(list.target, child));
      if (operator === 'count') return compares(children.length, ...Object.entries(operand as Filter)[0]!);
      const hits = children.filter((child) => this.matches(list.target, child, operand as Filter, sees));
      return { any: hits.length > 0, none: hits.length === 0, all: hits.length === children.length }[
        operator
      ];
    });
  }
}
