/** Logback's own JSON encoder writes a message and a stack trace in pieces. */
import { asObjects, asText, isObject, type Json, type JsonObject } from '../json/values';

/** Bounds the chain of nested causes that an exception can make the reader follow. */
const MAX_CAUSES = 20;

function stackTraceOf(throwable: JsonObject): string {
  const lines: string[] = [];
  let thrown: Json | undefined = throwable;
  for (let depth = 0; isObject(thrown) && depth <= MAX_CAUSES; thrown = thrown.cause, depth++) {
    const heading = [thrown.className, thrown.message].map(asText).filter(Boolean).join(': ');
    lines.push(depth > 0 ? `Caused by: ${heading}` : heading);
    for (const step of asObjects(thrown.stepArray)) {
      const [type, method, file, line] = [step.className, step.methodName, step.fileName, step.lineNumber].map(asText);
      lines.push(`\tat ${type}.${method}(${file}:${line})`);
    }
  }
  return lines.join('\n');
}

/** Assembles Logback's message and stack trace from their pieces. Any other object is returned as it is. */
export function withLogbackTexts(object: JsonObject): JsonObject {
  if (!('loggerName' in object)) return object;
  const { message, arguments: values, throwable } = object;
  let whole = object;
  if (typeof message === 'string' && Array.isArray(values) && !('formattedMessage' in object)) {
    let next = 0;
    whole = {
      ...whole,
      message: message.replace(/\{\}/g, (gap) => (next < values.length ? asText(values[next++]) : gap)),
    };
  }
  if (isObject(throwable) && Array.isArray(throwable.stepArray)) {
    const { className, message } = throwable;
    whole = { ...whole, throwable: { className, message, stack: stackTraceOf(throwable) } };
  }
  return whole;
}
