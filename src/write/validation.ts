import { ScalarReference, Utils, type EntityMetadata } from '@mikro-orm/core';
import type { ValidationError } from 'class-validator';
import type { Engine } from '../engine/engine';
import type { Issue } from '../errors';
import type { Embedded, Field, Member } from '../model/model';
import { tryParseValue } from '../model/values';
import { decimalProblem } from './decimals';
import type { Path } from './issues';
import type { Entity } from './orm-values';

/** Which properties of an object to look at. `true` is all of them, at any depth. */
export type Extent = true | ((property: string) => Extent | false);

let classValidator: typeof import('class-validator') | undefined;

/** Loading class-validator is slow, and unless the app has done so there are no decorators to find. */
async function decoratorErrors(object: object): Promise<ValidationError[]> {
  if (!('classValidatorMetadataStorage' in globalThis)) return [];
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- see above
  classValidator ??= require('class-validator') as typeof import('class-validator');
  return classValidator.validate(object, { forbidUnknownValues: false });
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

function valueProblem({ database }: Engine, { type }: Field, value: unknown): string | undefined {
  const { maxLength = Infinity } = type;
  // Databases count characters, where `length` counts one beyond the Basic Multilingual Plane twice.
  if (typeof value === 'string' && value.length > maxLength && Array.from(value).length > maxLength) {
    return `must be at most ${String(maxLength)} characters long`;
  }
  const decimal = type.kind === 'decimal' ? (tryParseValue(type, value) as string | undefined) : undefined;
  return decimal === undefined ? undefined : decimalProblem(decimal, type, database.dialect.decimalDigits);
}

/** Whether the ORM, a hook or the database may yet give a value to a member that has none. */
function comesLater(member: Field | Embedded): boolean {
  if (member.kind === 'embedded') return member.write === false;
  return !member.defaultValue && (member.hasDefault || member.write === false);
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
      problem = value === null ? 'must not be null' : 'is required';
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
  for (const error of await decoratorErrors(object)) {
    const { property } = error;
    if (settled.has(property) || !extentOf(property)) continue;
    // Related rows and embedded values get a turn of their own.
    const isDeep = members.every((member) => member.property !== property || member.kind === 'field');
    issues.push(...messagesOf(error, [...path, property], isDeep));
  }
  return issues;
}
