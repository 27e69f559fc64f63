import type { SSMClient } from "@aws-sdk/client-ssm";

export interface Secrets {
  url?: string;
  username?: string;
  password?: string;
}

const TIMEOUT_MS = 2000;
const MAX_ATTEMPTS = 3;

let client: SSMClient | undefined;

/** Reads PATH/url, PATH/username and PATH/password in one call. The SDK is slow to load, so it waits until now. */
export async function readSecrets(path: string): Promise<Secrets> {
  const { GetParametersCommand, SSMClient } = await import("./ssm-sdk.ts");
  client ??= new SSMClient({ maxAttempts: MAX_ATTEMPTS });
  const Names = ["url", "username", "password"].map((name) => `${path}/${name}`);
  const { Parameters = [] } = await client.send(new GetParametersCommand({ Names, WithDecryption: true }), {
    abortSignal: AbortSignal.timeout(TIMEOUT_MS),
  });
  const [url, username, password] = Names.map((name) => Parameters.find((parameter) => parameter.Name === name)?.Value);
  return { url, username, password };
}
