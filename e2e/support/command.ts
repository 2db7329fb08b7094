import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { resolve } from 'node:path';
import { Client, StreamableHTTPClientTransport } from '@modelcontextprotocol/client';
import { StdioClientTransport } from '@modelcontextprotocol/client/stdio';
import { expect } from '@playwright/test';
import { toolsOf } from '../../src/cli/mcp/testing/toolsOf';
import { makeFolder } from '../../src/cli/testing/servers';
import { drawJaegerTrace } from '../../src/trace/testing/drawTrace';
import { test as base } from './lateRenders';

export const COMMAND = resolve('dist-cli/spoor.js');

export const pay = drawJaegerTrace(`
  web: POST /pay 0-1000
    bank: charge 100-900 error=true`);

/** Runs the built command in a folder of its own, and ends what is left of it after the test. */
class Spoor {
  folder = makeFolder({ 'pay.json': pay, 'cut.json': '{"data":[{"spans":[' });
  children = [];
  clients = [];
  command = COMMAND;
  /** A program and its arguments, which runs Node in turn. */
  launcher = [];
  env = {};

  /** A null `input` leaves standard input open. */
  start(args, input = '') {
    const [program, ...before] = [...this.launcher, process.execPath, this.command];
    const child = spawn(program, [...before, ...args], { cwd: this.folder.path, env: { ...process.env, ...this.env } });
    const output = { stdout: '', stderr: '' };
    for (const name of ['stdout', 'stderr'])
      child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
    if (input !== null) child.stdin.end(input || undefined);
    const ended = once(child, 'close').then(([status]) => ({ status, ...output }));
    this.children.push({ child, ended });
    return { child, output, ended };
  }

  run(args, input?) {
    return this.start(args, input).ended;
  }

  async serve(...args) {
    const started = this.start(['serve', '--port', '0', ...args]);
    await Promise.race([once(started.child.stdout, 'data'), started.ended]);
    expect(started.output.stdout, started.output.stderr).toMatch(/^Spoor is at http:\/\/127\.0\.0\.1:\d+\n/);
    return { ...started, url: /http:\S+/.exec(started.output.stdout)[0] };
  }

  /** `spoor serve --receive`, with the URLs of its two further listeners. */
  async receive(...args) {
    const served = await this.serve('--receive', '--otlp-http-port', '0', '--otlp-grpc-port', '0', ...args);
    const [, http, grpc] = /HTTP at (\S+) and OTLP\/gRPC at (\S+)/.exec(served.output.stdout);
    return { ...served, http, grpc };
  }

  /** `spoor mcp`, with the SDK's client connected to it. */
  async mcp(transportName: 'http' | 'stdio', args = [], clientOptions = {}) {
    let transport, output, url;
    if (transportName === 'stdio') {
      const command = { command: process.execPath, args: [this.command, 'mcp', '--stdio', ...args] };
      transport = new StdioClientTransport({ ...command, cwd: this.folder.path, stderr: 'pipe' });
      output = { stderr: '' };
      transport.stderr.on('data', (text) => (output.stderr += text));
    } else {
      const started = this.start(['mcp', '--port', '0', ...args]);
      await Promise.race([once(started.child.stdout, 'data'), started.ended]);
      output = started.output;
      expect(output.stdout, output.stderr).toMatch(/ is at http:\/\/127\.0\.0\.1:\d+\/mcp\n/);
      url = new URL(/http:\S+/.exec(output.stdout)[0]);
      transport = new StreamableHTTPClientTransport(url);
    }
    const client = new Client({ name: 'test', version: '1' }, clientOptions);
    this.clients.push(client);
    await client.connect(transport);
    return { ...(await toolsOf(client)), output, url };
  }

  async dispose() {
    await Promise.all(this.clients.map((client) => client.close()));
    for (const { child } of this.children) child.kill('SIGKILL');
    await Promise.all(this.children.map(({ ended }) => ended));
    this.folder.remove();
  }
}

export const test = base.extend({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  spoor: async ({}, use) => {
    const spoor = new Spoor();
    await use(spoor);
    await spoor.dispose();
  },
});
