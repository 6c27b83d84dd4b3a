const SECRET_SETTINGS =
  /^(TEMPORAL_(API_KEY|TLS_CLIENT_KEY_DATA|GRPC_META_.*)|NATS_(TOKEN|PASSWORD))$/;

/** Hides credentials in addresses, and the value of every secret setting, wherever they occur. */
export function maskSecrets(text: string): string {
  let masked = text
    .replace(/(\w+:\/\/)[^\s,"]*@/g, '$1***@')
    .replace(/([?&](?:ssl)?password=)[^&\s"]*/gi, '$1***');
  for (const [name, value] of Object.entries(process.env)) {
    if (value && SECRET_SETTINGS.test(name)) {
      masked = masked.replaceAll(value, '***');
    }
  }
  return masked;
}
