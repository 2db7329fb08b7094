import assert from 'node:assert/strict';

/** `call` gives a tool's structured reply, which the client checks against its schema; `refusal` gives its error. */
export async function toolsOf(client) {
  const { tools } = await client.listTools();
  const run = (name, input = {}) => client.callTool({ name, arguments: input });
  return {
    client,
    tools,
    async call(name, input?) {
      const { isError, content, structuredContent } = await run(name, input);
      assert.ok(!isError, content[0].text);
      assert.deepEqual(JSON.parse(content[0].text), structuredContent);
      return structuredContent;
    },
    async refusal(name, input?) {
      const { isError, content } = await run(name, input);
      assert.ok(isError, `Expected an error, not ${content[0].text}`);
      return content[0].text;
    },
  };
}
