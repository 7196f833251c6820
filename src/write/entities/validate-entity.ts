import { ScalarReference, Utils, type EntityMetadata } from '@mikro-orm/core';
import type { ValidationError } from 'class-validator';
import type { Engine } from '../../engine/engine';
import type { Issue } from '../../errors';
import type { Embedded, Field, Member } from '../../model/model';
import type { Path } from '../issues';
import type { InputRow, Values } from '../parse/row';
import { comesLater, lackOf, valueProblem } from '../parse/value-rules';
import { decoratorErrors, passesDecorators } from './decorators';
import type { Entity } from './orm-values';

/** Which properties of an object to look at. `true` is all of them, at any depth. */
export type Extent = true | ((property: string) => Extent | false);

/** All of a new row, but for the relations that are set, and the collections that are filled, as other rows are saved. */
export function extentOfNew({ pending, parents, links }: InputRow): Extent {
  if (pending.size + parents.size + links.length === 0) return true;
  const later = [...pending, ...parents.keys(), ...links.map(({ relation }) => relation)];
  return (property) => later.every((member) => member.property !== property);
}

/** The properties that an update sets. An embedded value that was missing is new, and so is set whole. */
export function touchedBy(values: Values, before: Entity): Extent {
  const extents = new Map<string | undefined, Extent>();
  for (const [{ property }, value] of values) {
    const inner = before[property ?? ''] as Entity | null | undefined;
    extents.set(property, value instanceof Map && inner ? touchedBy(value as Values, inner) : true);
  }
  return (property) => extents.get(property) ?? false;
}

function messagesOf(
  { constraints = {}, children = [] }: ValidationError,
  path: Path,
  isDeep: boolean,
): Issue[] {
  const own = Object.values(constraints).map((message) => ({ path, message }));
  return isDeep
    ? [...own, ...children.flatMap((child) => messagesOf(child, [...path, child.property], true))]
    : own;
}

/** All the columns of an optional embedded value are nullable, but where it is there, its own word counts. */
function isOptional({ nullable, property = '' }: Field | Embedded, holder: Entity): boolean {
  const meta = holder.__meta as EntityMetadata | undefined;
  return nullable && (!meta?.embeddable || meta.properties[property]?.nullable === true);
}

/** What is wrong with an entity or an embedded value, by the model and by its class-validator decorators. */
export async function issuesOf(
  engine: Engine,
  members: readonly Member[],
  object: Entity,
  path: Path,
  extent: Extent,
): Promise<Issue[]> {
  const extentOf = (property: string): Extent | false => extent === true || extent(property);
  const issues: Issue[] = [];
  /** Properties with no value yet, whose decorators would only say the same or speak too soon. */
  const settled = new Set<string>();
  for (const member of members) {
    const { name, property } = member;
    const inner = property !== undefined && extentOf(property);
    if (member.kind === 'relation' || property === undefined || !inner) continue;
    const held = object[property];
    const value: unknown = held instanceof ScalarReference ? held.unwrap() : held;
    let problem: string | undefined;
    if (Utils.isRawSql(value) || (value === undefined && comesLater(member))) {
      settled.add(property);
    } else if (value == null) {
      if (isOptional(member, object)) continue;
      problem = lackOf(value);
      settled.add(property);
    } else if (member.kind === 'embedded') {
      issues.push(
        ...(await issuesOf(
          engine,
          [...member.shape.members.values()],
          value as Entity,
          [...path, name],
          inner,
        )),
      );
    } else {
      problem = valueProblem(engine, member, value);
    }
    if (problem !== undefined) issues.push({ path: [...path, name], message: `${name} ${problem}` });
  }
  const matters = (property: string): boolean => !settled.has(property) && extentOf(property) !== false;
  for (const error of passesDecorators(object, matters) ? [] : await decoratorErrors(object)) {
    const { property } = error;
    if (!matters(property)) continue;
    // Related rows and embedded values get a turn of their own.
    const isDeep = members.every((member) => member.property !== property || member.kind === 'field');
    issues.push(...messagesOf(error, [...path, property], isDeep));
  }
  return issues;
}
