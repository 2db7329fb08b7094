import type { Tokens } from '../analysis/agents/tokens';
import type { Pace } from '../analysis/common/pacing';
import type { Trace } from '../trace/buildTrace';

/** For a row of a list. Call it only where `hasAgentSpans`, so that other lists never fetch the code. */
export async function resultTokens(trace: Trace, pace: Pace): Promise<{ tokens?: Tokens }> {
  const { findRun } = await import('../analysis/agents/run');
  const { tokens } = await findRun(trace, pace);
  return tokens ? { tokens } : {};
}
