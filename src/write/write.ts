import type { EntityManager } from '@mikro-orm/core';
import type { Session } from '../engine/session';
import { denied, type ApiError, type Issue } from '../errors';
import { limitExceeded, type Limits } from '../limits';
import {
  allows,
  type FilterObject,
  type Member,
  type Operation,
  type Resource,
  type RowRule,
  type Shape,
} from '../model/model';
import { requestValues, type RequestValues } from '../query/input';
import { ruleResult } from '../query/rules';
import type { Path } from './issues';

/** What a rule says about a caller, before any row is looked at. */
export function verdictFor(user: unknown, rule: RowRule): boolean | FilterObject {
  return ruleResult(rule, requestValues(undefined, user));
}

function deniedAll(user: unknown, { pluralName }: Resource, operation: Operation): ApiError {
  return denied(user, `${operation} ${pluralName}`);
}

/** Refuses a caller whose rule allows no row at all. It needs no transaction. */
export function checkOperation({ user }: Session, resource: Resource, operation: Operation): void {
  if (verdictFor(user, resource.rules[operation]) === false) throw deniedAll(user, resource, operation);
}

export function checkRowCount(count: number, limits: Limits): void {
  if (count <= limits.writeRows) return;
  throw limitExceeded(
    limits,
    'writeRows',
    'The mutation writes too many rows',
    'Split it into smaller ones.',
  );
}

/** The state of one call to the write layer. */
export class Write {
  /** The problems found in the input so far. Nothing is written unless it stays empty. */
  readonly issues: Issue[] = [];
  private readonly told = new Set<string>();
  private readonly values: RequestValues;
  private rowCount = 0;

  /** @param trusted Whether access rules are off. A resource's scope holds even so. */
  constructor(
    readonly session: Session,
    readonly em: EntityManager,
    readonly trusted: boolean,
  ) {
    this.values = requestValues(undefined, session.user);
  }

  report(path: Path, message: string): void {
    this.issues.push({ path, message });
    this.told.add(JSON.stringify(path));
  }

  /** A value that was refused never reached its entity, which must not then be blamed for lacking it. */
  reportUnlessTold(issues: readonly Issue[]): void {
    this.issues.push(...issues.filter(({ path }) => !this.told.has(JSON.stringify(path))));
  }

  verdict(resource: Resource, operation: Operation): boolean | FilterObject {
    return this.trusted || ruleResult(resource.rules[operation], this.values);
  }

  /** Whether the operation is allowed on any row, so that no SQL need ask. */
  isUnconditional(resource: Resource, operation: Operation): boolean {
    return resource.scope === undefined && this.verdict(resource, operation) === true;
  }

  checkOperation(resource: Resource, operation: Operation): void {
    if (!resource.entity || this.verdict(resource, operation) === false) {
      throw deniedAll(this.session.user, resource, operation);
    }
  }

  mayWrite({ write }: Member): boolean {
    return this.trusted || allows(write, this.session.user);
  }

  checkWritable(shape: Shape, member: Member): void {
    if (!this.mayWrite(member)) throw denied(this.session.user, `write '${member.name}' of ${shape.name}`);
  }

  countRows(count: number): void {
    checkRowCount((this.rowCount += count), this.session.engine.limits);
  }
}
