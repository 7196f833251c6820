import { ApiError } from '../../errors';
import type { Key, Resource } from '../../model/model';
import type { Mutation } from '../../write/mutation';
import { Writer } from '../../write/writer';
import type { Call } from '../call';
import { noContent, type ODataResponse } from '../http/exchange';
import { entityReading } from '../read/read';

function readingOrNothing(call: Call, resource: Resource): ReturnType<typeof entityReading> | undefined {
  try {
    return call.url.options.compute ? undefined : entityReading(call, resource);
  } catch (error) {
    // What is wrong with the write would be told first.
    if (error instanceof ApiError) return undefined;
    throw error;
  }
}

/**
 * Writes one entity in one flight, and gives its key with the answer that a read of it would get. Undefined if that
 * cannot be done or is refused, in which case nothing is changed.
 */
export async function writeAtOnce(
  call: Call,
  resource: Resource,
  mutation: Mutation,
): Promise<{ key: Key; response: ODataResponse } | undefined> {
  const reading = call.session.transaction ? undefined : readingOrNothing(call, resource);
  const written = reading && (await new Writer(call.session, resource).atOnce(mutation, reading.selection));
  if (!reading || !written) return undefined;
  const json = written.shown[0]?.[0];
  return { key: written.keys[0] as Key, response: json === undefined ? noContent() : reading.respond(json) };
}
