// Importing the SDK itself dynamically would bundle all of its commands.
export { GetParametersCommand, SSMClient } from "@aws-sdk/client-ssm";
