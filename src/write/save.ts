import type { EntityManager } from '@mikro-orm/core';
import { denied } from '../errors';
import { allMembersOf } from '../model/foreign-keys';
import type { Field, Key, Resource } from '../model/model';
import { inWords } from '../model/names';
import { assignValues, buildEntity } from './assign';
import { groupBy } from './batches';
import { checkTargets } from './check-targets';
import { findByKeys, findChangeable, loadEntities, lockRows } from './find-rows';
import { noSuchRow, refusal } from './issues';
import { Journal } from './journal';
import { distinctKeys, identityOf } from './keys';
import { addExclusions, findRelinkings, release, writePivot } from './links';
import { forkWithin, metaOf, savedValues, type Entity } from './orm-values';
import type { InputParser } from './parse-input';
import { withNested, type InputRow, type Values } from './row';
import { issuesOf, type Extent } from './validation';
import { bumpVersions, versionOf } from './versions';
import type { Write } from './write';

/** Fewer rows than this are scanned about as fast as an index finds one. */
const MANY_ROWS = 300;

function byResource(rows: readonly InputRow[], operation: InputRow['operation']): Map<Resource, InputRow[]> {
  return groupBy(
    rows.filter((row) => row.operation === operation),
    ({ resource }) => resource,
  );
}

const keysOf = (rows: readonly InputRow[]): Key[] => rows.map(({ key }) => key);

/** The properties that an update sets. An embedded value that was missing is new, and so is set whole. */
function touchedBy(values: Values, before: Entity): Extent {
  const extents = new Map<string | undefined, Extent>();
  for (const [{ property }, value] of values) {
    const inner = before[property ?? ''] as Entity | null | undefined;
    extents.set(property, value instanceof Map && inner ? touchedBy(value as Values, inner) : true);
  }
  return (property) => extents.get(property) ?? false;
}

/** Takes parsed rows to the database: checks all that can be checked, writes, and checks the rules again. */
export class Saver {
  /** New and loaded entities are kept apart, so that flushing the one kind does not write the other early. */
  private readonly creates: EntityManager;
  private loaded: EntityManager | undefined;

  constructor(
    private readonly write: Write,
    private readonly parser: InputParser,
  ) {
    this.creates = forkWithin(write.em);
  }

  /** The entity manager that the rows to update must be loaded with. */
  get updates(): EntityManager {
    return (this.loaded ??= forkWithin(this.write.em));
  }

  /** Rows to update come locked, checked and with their entities. The rows nested in them do not. */
  async save(roots: readonly InputRow[]): Promise<void> {
    const { write } = this;
    await this.parser.addDefaultLinks();
    if (roots.some(({ links }) => links.length > 0)) await addExclusions(write, this.parser, roots);
    const rows = withNested(roots);
    if (rows.length > roots.length) await this.findTargets(rows.filter((row) => !row.entity));
    for (const row of rows) await this.prepare(row);
    await checkTargets(write, rows);
    this.stopAtIssues();
    await this.saveLevel(roots);
    await this.bumpRelinked(rows);
    await this.checkOutcome(rows, 'create');
    await this.checkOutcome(rows, 'update');
  }

  private stopAtIssues(): void {
    if (this.write.issues.length > 0) throw refusal(this.write.issues);
  }

  private async findTargets(rows: readonly InputRow[]): Promise<void> {
    const { write } = this;
    for (const [resource, group] of byResource(rows, 'read')) {
      const found = await findByKeys(write, resource, keysOf(group));
      for (const row of group) {
        if (!found(row.key)) write.report(row.path, noSuchRow(resource, row.key));
        row.key = found(row.key) ?? row.key;
      }
    }
    for (const [resource, group] of byResource(rows, 'update')) {
      await lockRows(write, resource, keysOf(group));
      const isVisible = await findChangeable(write, resource, keysOf(group), 'update');
      const entityAt = await loadEntities(this.updates, resource, keysOf(group));
      for (const row of group) {
        row.entity = isVisible(row.key) ? entityAt(row.key) : undefined;
        if (!row.entity) write.report(row.path, noSuchRow(resource, row.key));
      }
    }
  }

  /** Builds or changes the row's entity, in memory, and reports what is wrong with it. */
  private async prepare(row: InputRow): Promise<void> {
    const { write } = this;
    let extent: Extent;
    if (row.operation === 'create') {
      row.entity = buildEntity(write, this.creates, row);
      // Relations are set, and collections filled, as other rows are saved.
      const later = [...row.pending, ...row.parents.keys(), ...row.links.map(({ relation }) => relation)];
      extent = (property) => later.every((member) => member.property !== property);
    } else if (row.entity) {
      row.version = versionOf(row.resource, row.entity);
      if (row.values.size === 0) return;
      extent = touchedBy(row.values, row.entity);
      assignValues(write, this.updates, row);
    } else {
      return;
    }
    Journal.of(write.em).paths.set(row.entity, row.path);
    const issues = await issuesOf(
      write.session.engine,
      allMembersOf(row.resource),
      row.entity,
      row.path,
      extent,
    );
    write.reportUnlessTold(issues);
  }

  /** Saves rows after those that they refer to, and before those that refer to them. */
  private async saveLevel(rows: readonly InputRow[]): Promise<void> {
    if (rows.length === 0) return;
    const { write } = this;
    const parents = rows.flatMap((row) =>
      [...row.parents].map(([relation, parent]) => ({ row, relation, parent })),
    );
    await this.saveLevel(parents.map(({ parent }) => parent));
    for (const [{ link }, group] of groupBy(parents, ({ relation }) => relation)) {
      await this.inherit(
        group.map(({ row, parent }) => [row, parent]),
        link.from,
        link.to,
      );
    }
    await this.flush(rows);
    const relinkings = await findRelinkings(write, rows);
    // Before any other is connected, since a one-to-one's foreign key is unique.
    const released = relinkings.flatMap((changes) => release(write, changes));
    for (const row of released) assignValues(write, this.updates, row);
    await this.flush(released);
    for (const {
      relation: { link },
      added,
    } of relinkings) {
      if (link.kind === 'direct')
        await this.inherit(
          added.map(({ owner, target }) => [target, owner]),
          link.to,
          link.from,
        );
    }
    await this.saveLevel(relinkings.flatMap(({ added }) => added.map(({ target }) => target)));
    for (const changes of relinkings) {
      if (changes.relation.link.kind === 'pivot') await writePivot(write, changes.relation.link, changes);
    }
  }

  /** Gives each child's foreign key the values of its parent's `referenced` fields. */
  private async inherit(
    pairs: readonly (readonly [child: InputRow, parent: InputRow])[],
    foreignKey: readonly Field[],
    referenced: readonly Field[],
  ): Promise<void> {
    const { write } = this;
    const resource = pairs[0]?.[1].resource;
    const found =
      resource && !referenced.every((field) => resource.key.includes(field))
        ? await findByKeys(
            write,
            resource,
            pairs.map(([, { key }]) => key),
            { unrestricted: true },
            referenced,
          )
        : undefined;
    for (const [child, parent] of pairs) {
      const values = found?.(parent.key) ?? parent.key;
      foreignKey.forEach((field, index) => {
        const value = values[referenced[index]?.name ?? ''];
        child.pending.delete(field);
        if (child.operation === 'create' || !child.resource.key.includes(field))
          child.values.set(field, value);
        else if (identityOf([field], child.key) !== identityOf([field], { [field.name]: value })) {
          write.report(child.path, `The link would change ${field.name}, which is part of the key.`);
        }
      });
      assignValues(write, child.operation === 'create' ? this.creates : this.updates, child);
    }
  }

  private async flush(rows: readonly InputRow[]): Promise<void> {
    await checkTargets(this.write, rows);
    this.stopAtIssues();
    for (const [resource, group] of byResource(rows, 'create')) {
      // SQLite cannot ask for a column's default in just some rows of one INSERT.
      const defaulted = metaOf(resource).props.filter(
        ({ defaultRaw, autoincrement }) => defaultRaw ?? autoincrement,
      );
      const leftOut = ({ entity }: InputRow): string =>
        defaulted.map(({ name }) => entity?.[name] === undefined).join();
      for (const alike of groupBy(group, leftOut).values()) {
        for (const { entity } of alike) this.creates.persist(entity as Entity);
        await this.creates.flush();
        // Or linking a row to one of these would make the ORM save it too, before its other links are set.
        this.creates.clear();
      }
      for (const row of group) row.key = savedValues(row.entity as Entity, resource.key);
      if (group.length >= MANY_ROWS) await this.replan();
    }
    if (rows.some(({ operation }) => operation === 'update')) await this.updates.flush();
  }

  /** The rows that come next may refer to those just made, in a table that was small until now. */
  private async replan(): Promise<void> {
    const { em, session } = this.write;
    const { forgetPlans } = session.engine.database.dialect;
    if (forgetPlans)
      await em.getConnection('write').execute(forgetPlans, [], 'run', em.getTransactionContext());
  }

  private async bumpRelinked(rows: readonly InputRow[]): Promise<void> {
    for (const [resource, group] of byResource(rows, 'update')) {
      const stale = group.filter(
        (row) => row.isRelinked && row.version === versionOf(resource, row.entity as Entity),
      );
      await bumpVersions(this.write, resource, distinctKeys(resource.key, keysOf(stale)));
    }
  }

  /** Runs when all is written, since a rule may ask about a row's parents, children or links. */
  private async checkOutcome(rows: readonly InputRow[], operation: 'create' | 'update'): Promise<void> {
    const { write } = this;
    for (const [resource, group] of byResource(rows, operation)) {
      if (write.isUnconditional(resource, operation)) continue;
      const allowed = await findByKeys(write, resource, keysOf(group), {
        unrestricted: true,
        alsoAllowedTo: operation,
      });
      if (group.every(({ key }) => allowed(key))) continue;
      throw denied(write.session.user, `${operation} this ${inWords(resource.name)} with these values`);
    }
  }
}
