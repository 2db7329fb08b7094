import { jaegerBinary } from './jaegerBinary';
import { findNginx } from './nginx';
import { pythonPrograms } from './python';
import { zipkinJar } from './zipkin';

/** Fails the run at once if a server is missing, and builds or fetches the others outside any test's time limit. */
export default function requireServers(): void {
  findNginx();
  jaegerBinary();
  zipkinJar();
  pythonPrograms();
}
