import { parseQueueUrl } from "../../batch/redis.js";
import { numberFlag, parsedFlag, type Option } from "../options/flags.js";

export function jobsFlag(help: string): Option {
  return numberFlag("--jobs <n>", help, { min: 1, max: 1024, integer: true });
}

export function queueFlag(help: string): Option {
  return parsedFlag("--queue <url>", help, parseQueueUrl);
}
