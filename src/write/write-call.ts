import type { EntityManager } from '@mikro-orm/core';
import type { Session } from '../engine/session';
import { denied, type Issue } from '../errors';
import { limitExceeded, type Limits } from '../limits';
import {
  allows,
  type FilterObject,
  type Member,
  type Operation,
  type Resource,
  type Shape,
} from '../model/model';
import { requestValues, type RequestValues } from '../query/input';
import { ruleResult } from '../query/rules';
import { deniedAll } from './access';
import { refusal, type Path } from './issues';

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
  readonly values: RequestValues;
  private told: Set<string> | undefined;
  private rowCount = 0;

  /** @param trusted Whether access rules are off. A resource's scope holds even so. */
  constructor(
    readonly session: Session,
    readonly trusted: boolean,
  ) {
    this.values = requestValues(undefined, session.user);
  }

  /** The entity manager of the open transaction. */
  get em(): EntityManager {
    if (!this.session.transaction) throw new Error('A write in steps needs a transaction.');
    return this.session.transaction;
  }

  report(path: Path, message: string): void {
    this.issues.push({ path, message });
    (this.told ??= new Set()).add(JSON.stringify(path));
  }

  /** A value that was refused never reached its row, which must not then be blamed for lacking it. */
  reportUnlessTold(issues: readonly Issue[]): void {
    for (const issue of issues) if (!this.told?.has(JSON.stringify(issue.path))) this.issues.push(issue);
  }

  stopAtIssues(): void {
    if (this.issues.length > 0) throw refusal(this.issues);
  }

  verdict(resource: Resource, operation: Operation): boolean | FilterObject {
    return this.trusted || ruleResult(resource.rules[operation], this.values);
  }

  /** Whether the operation is allowed on any row, so that no SQL need ask. */
  isUnconditional(resource: Resource, operation: Operation): boolean {
    return resource.scope === undefined && this.verdict(resource, operation) === true;
  }

  checkOperation(resource: Resource, operation: Operation): void {
    if (!resource.writing || this.verdict(resource, operation) === false) {
      throw deniedAll(this.session.user, resource, operation);
    }
  }

  mayWrite({ write, onlyIn }: Member, operation?: Operation): boolean {
    if (onlyIn !== undefined && operation !== undefined && onlyIn !== operation) return false;
    return this.trusted || allows(write, this.session.user);
  }

  checkWritable(shape: Shape, member: Member, operation?: Operation): void {
    if (!this.mayWrite(member, operation))
      throw denied(this.session.user, `write '${member.name}' of ${shape.name}`);
  }

  /** Counts rows that the input names, for the mutation and for its whole request. */
  countRows(count: number): void {
    checkRowCount((this.rowCount += count), this.session.engine.limits);
    this.countForRequest(count);
  }

  countForRequest(count: number): void {
    const { session } = this;
    const { limits } = session.engine;
    if ((session.rowsWritten += count) <= limits.requestWriteRows) return;
    throw limitExceeded(
      limits,
      'requestWriteRows',
      'The request writes too many rows',
      'Split it into several requests.',
    );
  }
}
