import { jaegerBinary } from './jaegerBinary';
import { findNginx } from './nginx';

/** Fails the run at once if a server is missing, and builds Jaeger outside any test's time limit. */
export default function requireServers(): void {
  findNginx();
  jaegerBinary();
}
