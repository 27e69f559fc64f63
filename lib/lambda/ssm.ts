import { GetParametersCommand, SSMClient } from "@aws-sdk/client-ssm";
import type { Secrets } from "./connections.ts";

const TIMEOUT_MS = 2000;
const MAX_ATTEMPTS = 3;

let client: SSMClient | undefined;

/** Reads PATH/url, PATH/username and PATH/password in one call. */
export async function readSecrets(path: string): Promise<Secrets> {
  client ??= new SSMClient({ maxAttempts: MAX_ATTEMPTS });
  const Names = ["url", "username", "password"].map((name) => `${path}/${name}`);
  const { Parameters = [] } = await client.send(new GetParametersCommand({ Names, WithDecryption: true }), {
    abortSignal: AbortSignal.timeout(TIMEOUT_MS),
  });
  const [url, username, password] = Names.map((name) => Parameters.find((parameter) => parameter.Name === name)?.Value);
  return { url, username, password };
}
