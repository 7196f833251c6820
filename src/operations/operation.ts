import type { Session } from '../engine/session';
import type { Resource } from '../model/model';
import type { ScalarType } from '../model/scalar-type';

/** An object type of the app's own, such as `{ token, expiresAt, user }`. It may lead back to itself. */
export interface ComplexType {
  readonly kind: 'complex';
  /** No other complex type, resource or enum has it. */
  readonly name: string;
  readonly description: string;
  readonly properties: readonly Slot[];
}

/**
 * What a parameter or a result holds. A scalar is in the form that `ScalarKind` describes, a complex value is
 * a plain object, and an entity, which only results hold, is its `Key`: the protocol reads it under the
 * caller's rules.
 */
export type ValueType =
  | { readonly kind: 'scalar'; readonly type: ScalarType }
  | { readonly kind: 'entity'; readonly resource: Resource }
  | ComplexType
  | { readonly kind: 'list'; readonly item: Typed };

export interface Typed {
  readonly type: ValueType;
  readonly nullable: boolean;
}

/** A parameter, or a property of a complex type. */
export interface Slot extends Typed {
  readonly name: string;
  readonly description: string;
  /** Whether an input may leave it out: it is nullable, or it has a default. */
  readonly optional: boolean;
}

/** Runs a prepared operation once. An action joins the session's transaction, or else opens its own. */
export type Invocation = () => Promise<unknown>;

/** A query or mutation that the app defines, as any protocol can offer it. */
export interface CustomOperation {
  /** A function only reads; an action may write. */
  readonly kind: 'function' | 'action';
  /** As in GraphQL, such as `addCompanyEmployee`. */
  readonly name: string;
  readonly description: string;
  readonly parameters: readonly Slot[];
  readonly result: Typed;
  /** The one of `parameters` that is the key of a resource, so that a URL can give it: `Companies(1)/…`. */
  readonly binding?: { readonly resource: Resource; readonly parameter: string };
  /**
   * Checks the arguments, which are JSON values by parameter name, and does the work that must not hold a
   * transaction. Call it before one opens; then read the result's entities in the same transaction:
   *
   *     const invoke = await action.prepare(session, args);
   *     await transact(session, async () => readEntities(await invoke()));
   */
  prepare(session: Session, args: Readonly<Record<string, unknown>>): Promise<Invocation>;
}
