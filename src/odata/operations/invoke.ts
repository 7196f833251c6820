import { badInput } from '../../errors';
import { byValues, lockRows } from '../../write/plan/find-rows';
import { transact } from '../../write/transaction';
import { Write } from '../../write/write-call';
import type { Call } from '../call';
import { checkConditions, isConditional } from '../etag';
import { checkMethod, READ_METHODS } from '../http/error-response';
import { noContent, type ODataResponse } from '../http/exchange';
import { negotiateJson, preference } from '../http/negotiation';
import { locateExisting } from '../read/locate';
import type { OperationTarget } from '../target';
import { actionArguments, functionArguments } from './arguments';
import { ResultPrinter } from './result';

/** Calls a function (GET) or an action (POST). The entity that one is bound to must be visible to the caller. */
export async function invoke(
  call: Call,
  { operation, arguments: inline, last }: OperationTarget,
): Promise<ODataResponse> {
  const { request, session, url } = call;
  const { kind, binding, result } = operation;
  checkMethod(request, kind === 'action' ? ['POST'] : READ_METHODS);
  if (kind === 'action' && inline.length > 0)
    throw badInput("Send an action's parameters in the body, as JSON.");
  const printer = new ResultPrinter(call, negotiateJson(request, url.options.format));
  const given =
    kind === 'action' ? actionArguments(call, operation) : functionArguments(call, operation, inline);
  if (last && binding) {
    const [bound] = Object.values((await locateExisting(call, last)).key);
    if ((given[binding.parameter] ?? bound) !== bound)
      throw badInput(`The URL gives another '${binding.parameter}'. Leave it out.`);
    given[binding.parameter] = bound;
  }
  const run = await operation.prepare(session, given);
  if (kind === 'function') return printer.respond(result, await run());

  // The result is read before the commit, so that a mistake in $select undoes the action.
  return transact(session, async () => {
    if (last && isConditional(request)) {
      // Or another request could change the entity between the check and the action.
      const { resource } = last;
      if (resource.version) {
        const named = byValues(resource.key, [(await locateExisting(call, last)).key]);
        await lockRows(new Write(session, true), resource, named);
      }
      checkConditions(request, await locateExisting(call, last));
    }
    const value = await run();
    if (preference(request, 'return')?.value !== 'minimal') return printer.respond(result, value);
    return noContent({ 'preference-applied': 'return=minimal' });
  });
}
