import { asList, asObject, asObjects, asText, type Json, type JsonObject } from '../json/values';

type Columns = Map<string, Json[]>;

function columnsOf(frame: JsonObject): Columns {
  const values = asList(asObject(frame.data).values);
  const fields = asObjects(asObject(frame.schema).fields ?? frame.fields);
  return new Map(fields.map((field, at) => [asText(field.name), asList(values[at] ?? field.values)]));
}

/** The data frames with spans in a frame, a panel's data, a query's reply, or the query inspector's copy of that. */
export function traceFramesIn(object: JsonObject): Columns[] {
  const results = Object.values(asObject(object.results ?? asObject(object.response).results)).map(asObject);
  return [object, ...results]
    .flatMap((holder) => [holder, ...asObjects(holder.frames ?? holder.series)])
    .map(columnsOf)
    .filter((columns) => ['spanID', 'operationName', 'startTime', 'duration'].every((name) => columns.has(name)));
}
