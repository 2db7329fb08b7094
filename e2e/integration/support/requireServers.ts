import { jaegerBinary } from './jaegerBinary';
import { findNginx } from './nginx';
import { zipkinJar } from './zipkin';

/** Fails the run at once if a server is missing, and builds Jaeger and fetches Zipkin outside any test's time limit. */
export default function requireServers(): void {
  findNginx();
  jaegerBinary();
  zipkinJar();
}
