import type { Model } from '../../model/model';
import type { CustomOperation } from '../../operations/operation';
import { type Call, jsonResponse } from '../call';
import { catalogOf } from '../catalog';
import { isEntitySet } from '../edm';
import type { ODataResponse } from '../http/exchange';
import { negotiateJson, type Version } from '../http/negotiation';
import { buildCsdl } from './csdl';
import { printXml } from './element';

/** The model as CSDL XML, which is what `$metadata` answers. */
export function printCsdl(
  model: Model,
  operations: readonly CustomOperation[],
  version: Version = '4.0',
): string {
  return printXml(buildCsdl(catalogOf(model, operations), version));
}

/** JSON Format 5 */
export function serviceDocument(call: Call): ODataResponse {
  const format = negotiateJson(call.request, call.url.options.format);
  const entries = [...call.conversation.catalog.resources].map(([name, resource]) => ({
    name,
    kind: isEntitySet(resource) ? 'EntitySet' : 'FunctionImport',
    url: name,
  }));
  return jsonResponse(call, format, '', `,"value":${JSON.stringify(entries)}`);
}
