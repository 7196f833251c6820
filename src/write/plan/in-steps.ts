import { ApiError, badInput } from '../../errors';
import type { Field, Key, Resource } from '../../model/model';
import { inWords } from '../../model/names';
import { checkNothingIsEmpty } from '../../query/bind-filter';
import { inBatches } from '../batches';
import { beside, describeRow, noSuchRow, refusal, type Path } from '../issues';
import { identityOf, parseKey, type Found } from '../keys';
import type { Changes, Matching, Mutation, Precondition } from '../mutation';
import { pace } from '../pace';
import type { WriteInput } from '../parse/input';
import { InputParser } from '../parse/parse-rows';
import { asChanges, uniqueValuesOf } from '../parse/parse-upsert';
import { isCountable } from '../parse/parse-increments';
import type { InputRow } from '../parse/row';
import { checkRowCount, type Write } from '../write-call';
import { Plan } from './carry-out';
import {
  byFound,
  checkAllowed,
  findByValues,
  findLocked,
  findRows,
  withCompared,
  type Change,
  type Lookup,
} from './find-rows';
import { weightOf } from './steps';
import { takeTurns } from './take-turns';
import { checkVersion, versionMismatch } from './versions';

/** What is left of a mutation's own row once it is written. */
export type Done = Pick<InputRow, 'key' | 'found' | 'operation'>;

/** One mutation of one resource, in the open transaction: find its rows, parse its inputs, carry out the plan. */
export class InSteps {
  private readonly parser: InputParser;

  /** @param beforeDelete Runs once the rows to delete are locked and checked, while they can still be read. */
  constructor(
    private readonly write: Write,
    private readonly resource: Resource,
    private readonly path: Path,
    private readonly beforeDelete: (rows: readonly Found[]) => Promise<void>,
  ) {
    this.parser = new InputParser(write);
  }

  /** Gives the mutation's own rows, but for those that the database has kept from being written. */
  async run(mutation: Mutation): Promise<Done[]> {
    const { parser, resource, path } = this;
    switch (mutation.kind) {
      case 'create':
        return this.save([parser.create(resource, mutation.input, path)]);
      case 'createMany':
        return this.save(
          await this.parseEach(mutation.inputs, (input, index) =>
            parser.create(resource, input, [...path, index]),
          ),
        );
      case 'update':
        return this.update(await this.findOne(mutation, 'update', this.addedTo(mutation)), mutation);
      case 'put':
        return this.put(mutation);
      case 'updateMany':
        return this.updateMany(mutation);
      case 'upsert':
        return this.upsert([mutation.input], mutation.on, () => path, mutation.update);
      case 'upsertMany':
        return this.upsert(mutation.inputs, mutation.on, (index) => [...path, index]);
      case 'delete': {
        const found = await this.findOne(mutation, 'delete');
        await this.beforeDelete([found]);
        return this.save([parser.delete(resource, found.key, path).place(found)]);
      }
      case 'deleteMany':
        return this.saveMatching(mutation, await this.findMatching(mutation, 'delete'), (key) =>
          parser.delete(resource, key, path),
        );
    }
  }

  private async parseEach<T>(
    inputs: readonly T[],
    parse: (input: T, index: number) => InputRow,
  ): Promise<InputRow[]> {
    const rows: InputRow[] = [];
    for (const batch of inBatches(inputs)) {
      await pace();
      for (const input of batch) rows.push(parse(input, rows.length));
    }
    return rows;
  }

  private async save(rows: readonly InputRow[]): Promise<Done[]> {
    const plan = new Plan(this.write, this.parser);
    await plan.carryOut(rows);
    await plan.checkOutcome();
    return [...rows];
  }

  private update(found: Found, changes: Changes): Promise<Done[]> {
    return this.save([this.parser.update(this.resource, found.key, changes, this.path).place(found)]);
  }

  /** The fields whose sums must be worked out. Parsing refuses any other that is named. */
  private addedTo({ increment }: Changes): Field[] {
    const { members, hiddenMembers } = this.resource;
    return Object.keys(increment ?? {}).flatMap((name) => {
      const member = members.get(name) ?? hiddenMembers.get(name);
      return member && isCountable(this.resource, member) ? member : [];
    });
  }

  private notFound(key: Key): ApiError {
    return new ApiError('NOT_FOUND', noSuchRow(this.resource, key));
  }

  private checked(found: Found, operation: Change, ifVersion: unknown): Found {
    checkAllowed(this.write, this.resource, operation, found);
    checkVersion(this.resource, found, ifVersion);
    return found;
  }

  private async findOne(
    { key: given, ifVersion }: { key: Key } & Precondition,
    asking: Change,
    more?: Field[],
  ): Promise<Found> {
    const { write, resource } = this;
    const key = parseKey(resource, given);
    const found = (await findByValues(write, resource, resource.key, [key], { asking, more }))(key);
    if (!found) throw this.notFound(key);
    return this.checked(found, asking, ifVersion);
  }

  /** Finds and locks rows by unique values. No other upsert can make one that is missing, until this one has ended. */
  private async findOrReserve(fields: readonly Field[], keys: readonly Key[]): Promise<Lookup<Found>> {
    const { write, resource } = this;
    const find = (): Promise<Lookup<Found>> =>
      findByValues(write, resource, fields, keys, { asking: 'update' });
    const foundAt = await find();
    const missing = write.verdict(resource, 'create') === false ? [] : keys.filter((key) => !foundAt(key));
    return (await takeTurns(write, resource, fields, missing)) ? find() : foundAt;
  }

  private async put(mutation: Mutation & { kind: 'put' | 'update' }): Promise<Done[]> {
    const { write, resource } = this;
    const mayCreate =
      resource.key.every((field) => write.mayWrite(field, 'create')) &&
      write.verdict(resource, 'create') !== false;
    if (!mayCreate) {
      write.checkOperation(resource, 'update');
      return this.run({ ...mutation, kind: 'update' });
    }
    const key = parseKey(resource, mutation.key);
    const found = (await this.findOrReserve(resource.key, [key]))(key);
    if (found) return this.update(this.checked(found, 'update', mutation.ifVersion), mutation);
    if (mutation.ifVersion != null) throw versionMismatch(resource, key);
    return this.run({ kind: 'create', input: { ...mutation.input, ...mutation.key } });
  }

  private async upsert(
    inputs: readonly WriteInput[],
    on: readonly Field[],
    pathAt: (index: number) => Path,
    update?: WriteInput | null,
  ): Promise<Done[]> {
    const { write, parser, resource } = this;
    checkRowCount(inputs.length, write.session.engine.limits);
    const keys = inputs.map((input, index) => uniqueValuesOf(write, resource, on, input, pathAt(index)));
    write.stopAtIssues();
    const foundAt = await this.findOrReserve(on, keys);
    const seen = new Set<unknown>();
    const rows = await this.parseEach(inputs, (input, index) => {
      const [key, path] = [keys[index] as Key, pathAt(index)];
      const found = foundAt(key);
      const identity = identityOf(found ? resource.key : on, found?.key ?? key) + String(!found);
      if (seen.size === seen.add(identity).size)
        write.report(path, `The ${describeRow(resource, key)} is given more than once.`);
      if (!found) return parser.create(resource, input, path);
      checkAllowed(write, resource, 'update', found);
      const changes = { input: update ?? asChanges(resource, on, input) };
      return parser.update(resource, found.key, changes, update ? beside(path, 'update') : path).place(found);
    });
    return this.save(rows);
  }

  private async updateMany(mutation: Changes & Matching): Promise<Done[]> {
    const { parser, resource, path } = this;
    const matching = await this.findMatching(mutation, 'update', this.addedTo(mutation));
    // What the caller may not write is refused even if no row matches.
    if (matching.length === 0) parser.update(resource, {}, mutation, path);
    let first: InputRow | undefined;
    return this.saveMatching(mutation, matching, (key) => {
      if (first && first.parents.size + first.links.length === 0) return parser.repeat(first, key);
      const row = parser.update(resource, key, mutation, path);
      first ??= row;
      return row;
    });
  }

  /** Takes rows a batch at a time, so that memory holds no more than a batch of their entities. */
  private async saveMatching(
    { filter }: Matching,
    matching: readonly Found[],
    parse: (key: Key) => InputRow,
  ): Promise<Done[]> {
    const plan = new Plan(this.write, this.parser, filter);
    const rows = await this.parseEach(matching, (found) => parse(found.key).place(found));
    for (const batch of inBatches(rows, weightOf)) await plan.carryOut(batch);
    await plan.checkOutcome();
    return rows.filter(({ outcome }) => outcome !== 'blocked');
  }

  /** Finds and locks the rows that match and that the caller may change, unless they are more than `atMost`. */
  private async findMatching(
    { filter, atMost }: Matching,
    operation: Change,
    added?: Field[],
  ): Promise<Found[]> {
    const { write, resource } = this;
    const { limits, database } = write.session.engine;
    if (!Number.isInteger(atMost) || atMost < 0)
      throw badInput("'atMost' must be a whole number, 0 or more.");
    checkNothingIsEmpty(filter);
    const top = Math.min(atMost, limits.writeRows) + 1;
    const search = { filter, alsoAllowedTo: operation };
    const locks = database.dialect.writes.rowLock !== undefined;
    const found = await findRows(write, resource, {
      ...search,
      top,
      more: locks ? [] : withCompared(resource, added),
    });
    if (found.length > atMost) {
      const problem = `More than ${String(atMost)} ${inWords(resource.pluralName)} match, so none was changed.`;
      throw refusal([{ path: ['atMost'], message: `${problem} Narrow the filter, or raise 'atMost'.` }]);
    }
    checkRowCount(found.length, limits);
    // Another writer may have changed a row between the search and the lock.
    if (locks)
      return findLocked(write, resource, { ...search, named: byFound(resource, found), more: added });
    return found.map((row) => Object.assign(row, { isLocked: true }));
  }
}
